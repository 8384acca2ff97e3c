// What a logged-in user can ask of the help desk. A route that returns nothing answers 404.
import { EventEmitter } from 'node:events'

const ANSWER_AFTER_MS = 1500

export function createDesk() {
  const changes = new EventEmitter().setMaxListeners(0)
  let lastId = 300

  function addComment(ticket, author, text) {
    ticket.comments.push({ author, text })
    changes.emit(ticket.id)
    if (author === 'Support') return
    const answer = `Thank you, ${author}. We are looking into it.`
    setTimeout(addComment, ANSWER_AFTER_MS, ticket, 'Support', answer).unref()
  }

  const routes = {
    'GET /me': ({ account }) => account.me,
    'GET /tickets': ({ account }) =>
      account.tickets.map(({ id, topic, subject, isOpen }) => ({ id, topic, subject, isOpen })),
    'POST /tickets'({ account, user, body: { topic, subject, text } }) {
      const ticket = { id: ++lastId, topic, subject, isOpen: true, comments: [] }
      account.tickets.unshift(ticket)
      addComment(ticket, user, text)
      return ticket
    },
    'GET /tickets/:id': ({ ticket }) => ticket,
    'PATCH /tickets/:id': ({ ticket, body }) => Object.assign(ticket, { isOpen: !!body.isOpen }),
    'POST /tickets/:id/comments'({ ticket, user, body }) {
      addComment(ticket, user, body.text)
      return ticket
    },
  }

  /** Sends the ticket's comments now, and again after each new one. */
  function streamComments(ticket, response) {
    function send() {
      if (response.writableEnded) return
      response.write(`retry: 500\ndata: ${JSON.stringify(ticket.comments)}\n\n`)
    }
    response.writeHead(200, { 'Content-Type': 'text/event-stream' })
    changes.on(ticket.id, send)
    response.on('close', () => changes.off(ticket.id, send))
    send()
  }

  return { routes, streamComments }
}
