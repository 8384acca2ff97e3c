import { ref } from 'vue'
import { defineKeyed, useLifetime } from 'vue-lifetimes'
import { useTicket } from './ticket'

/** Keeps a ticket's comments up to date. The connection closes with the last consumer. */
export const useComments = defineKeyed(
  (id: number) => {
    const { ticket, load } = useTicket(id)
    const connection = ref<'connecting' | 'live' | 'lost'>('connecting')

    const events = new EventSource(`/api/tickets/${id}/comments`)
    useLifetime().onEnd(() => events.close())

    events.onmessage = ({ data }) => {
      connection.value = 'live'
      if (ticket.value) ticket.value.comments = JSON.parse(data)
    }
    events.onerror = () => {
      connection.value = events.readyState === EventSource.CLOSED ? 'lost' : 'connecting'
      // A stream does not say why it was refused. An ordinary request finds out.
      if (connection.value === 'lost') void load()
    }
    return { connection }
  },
  { labels: ['session'] },
)
