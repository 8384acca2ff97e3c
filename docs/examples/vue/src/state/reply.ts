import { ref } from 'vue'
import { defineKeyed, useLifetime } from 'vue-lifetimes'
import { persist } from 'vue-lifetimes/persist'
import { api } from '../api'
import { useAttempt } from '../requests'
import { useTicket } from './ticket'

/** The unsent reply to one ticket. It is stored until it is sent, or until the logout. */
export const useReply = defineKeyed(
  (id: number) => {
    const { signal } = useLifetime()
    const { ticket } = useTicket(id)
    const { progress: sending, attempt } = useAttempt()
    const text = ref('')
    persist('reply', text)

    const send = (): Promise<void> =>
      attempt(async () => {
        const body = { text: text.value }
        ticket.value = await api(`/tickets/${id}/comments`, { method: 'POST', body, signal })
        text.value = ''
      })
    return { text, sending, send }
  },
  { labels: ['session'] },
)
