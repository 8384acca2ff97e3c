import { ref } from 'vue'
import { defineShared } from 'vue-lifetimes'
import { api } from '../api'

/** Only the steps hold it, and one step unmounts before the next mounts. */
export const useNote = defineShared(() => ({ note: ref('') }), { name: 'note' })

/** A guard loads it for the last step. */
export const useQuote = defineShared(
  () => {
    const price = ref<number>()
    async function load(): Promise<void> {
      price.value = (await api<{ price: number }>('/quote')).price
    }
    return { price, load }
  },
  { name: 'quote', destroyAfter: 0 },
)
