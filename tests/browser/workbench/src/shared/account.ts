import { ref, watch } from 'vue'
import { defineShared, useLifetime } from 'vue-lifetimes'
import { api } from '../api'
import { useUser } from './session'

/** Asks the server who is logged in as soon as it starts. */
export const useProfile = defineShared(
  () => {
    const { signal } = useLifetime()
    const email = ref<string>()
    async function load(): Promise<void> {
      email.value = (await api<{ email: string } | null>('/me', { signal }))?.email
    }
    watch(useUser().name, () => load().catch(() => {}), { immediate: true })
    return { email }
  },
  { name: 'profile', labels: ['session'] },
)

/** Used only behind `v-if`, so it may take the user for granted. */
export const useOrders = defineShared(
  () => {
    const { signal } = useLifetime()
    const heading = `Orders of ${useUser().name.value!.toUpperCase()}`
    const orders = ref<string[]>([])
    const load = (): Promise<unknown> =>
      api<string[]>('/orders', { signal }).then(
        (loaded) => (orders.value = loaded),
        () => {},
      )
    load()
    return { heading, orders, load }
  },
  { name: 'orders', labels: ['session'] },
)
