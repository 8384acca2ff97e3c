import { computed, ref, watchEffect } from 'vue'
import { defineShared } from 'vue-lifetimes'
import { persist } from 'vue-lifetimes/persist'

export const useUser = defineShared(
  () => {
    const name = ref<string | null>(null)
    const remembered = ref<string | null>(null)
    persist('user', name, { storage: sessionStorage })
    persist('remembered', remembered)
    watchEffect(() => (name.value ??= remembered.value))
    function enter(user: string, remember: boolean): void {
      name.value = user
      if (remember) remembered.value = user
    }
    return { name, enter }
  },
  { name: 'user', labels: ['session'] },
)

export interface Item {
  name: string
  price: number
}

export const useCart = defineShared(
  () => {
    const user = useUser()
    const items = ref<Item[]>([])
    persist('cart', items)
    return {
      items,
      owner: computed(() => user.name.value ?? 'Guest'),
      total: computed(() => items.value.reduce((sum, item) => sum + item.price, 0)),
      add: (item: Item) => items.value.push({ ...item }),
    }
  },
  { name: 'cart', destroy: false, labels: ['session'] },
)
