import { computed, reactive } from 'vue'
import { defineShared } from 'vue-lifetimes'

export const useAddress = defineShared(
  () => {
    const address = reactive({ street: '', city: '' })
    const summary = computed(() => [address.street, address.city].filter(Boolean).join(', '))
    return { address, summary }
  },
  { name: 'address' },
)
