import { defineKeyed, useLifetime } from 'vue-lifetimes'
import { api } from '../api'
import { useAttempt, useResource } from '../requests'
import { useTickets } from './tickets'

export interface Ticket {
  id: number
  topic: string
  subject: string
  isOpen: boolean
  comments: { author: string; text: string }[]
}

/** One scope for each ticket. The last five stay, so going back to one is instant. */
export const useTicket = defineKeyed(
  (id: number) => {
    const { signal } = useLifetime()
    const { data: ticket, loading, load } = useResource<Ticket>(`/tickets/${id}`)
    const { progress: saving, attempt } = useAttempt()

    const setOpen = (isOpen: boolean): Promise<void> =>
      attempt(async () => {
        ticket.value = await api(`/tickets/${id}`, { method: 'PATCH', body: { isOpen }, signal })
        void useTickets.peek()?.load()
      })

    /** Since the last visit the list may have learnt more, or the server may have come back. */
    function revisit(): void {
      const listed = useTickets.peek()?.tickets.value?.find((it) => it.id === id)
      if (loading.error || listed?.isOpen !== ticket.value?.isOpen) void load()
      saving.error = ''
    }
    return { ticket, loading, load, saving, setOpen, revisit }
  },
  { maxUnused: 5, labels: ['session'] },
)
