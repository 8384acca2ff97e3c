import { computed, reactive } from 'vue'
import { defineShared, useLifetime } from 'vue-lifetimes'
import { api } from '../api'
import { useAttempt } from '../requests'
import type { Ticket } from './ticket'
import { useTickets } from './tickets'

/** The three steps share it. `bridgeRoutes` carries it from one to the next, and no further. */
export const useNewTicket = defineShared(
  () => {
    const { signal } = useLifetime()
    const { progress: sending, attempt } = useAttempt()
    const form = reactive({ topic: '', subject: '', text: '' })
    const isComplete = computed(() => Object.values(form).every((it) => it.trim()))

    const send = (): Promise<Ticket | undefined> =>
      attempt(async () => {
        const ticket = await api<Ticket>('/tickets', { method: 'POST', body: form, signal })
        void useTickets.peek()?.load()
        return ticket
      })
    return { form, isComplete, sending, send }
  },
  { labels: ['session'] },
)
