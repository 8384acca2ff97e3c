import { computed, ref } from 'vue'
import { defineShared } from 'vue-lifetimes'
import { useResource } from '../requests'
import type { Ticket } from './ticket'

/** The list and its search. They wait fifteen seconds for a user who has opened a ticket. */
export const useTickets = defineShared(
  () => {
    const { data: tickets, loading, load } = useResource<Omit<Ticket, 'comments'>[]>('/tickets')
    const search = ref('')
    const matches = computed(() => {
      const words = search.value.trim().toLowerCase()
      return tickets.value?.filter((it) => it.subject.toLowerCase().includes(words))
    })
    return { tickets, search, matches, loading, load }
  },
  { destroyAfter: 15_000, labels: ['session'] },
)
