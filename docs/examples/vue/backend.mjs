// A small backend with a session cookie, served by Vite's own server.
import { randomUUID } from 'node:crypto'
import { setTimeout as sleep } from 'node:timers/promises'

const sessions = new Set()

const routes = {
  'POST /login'(_, response) {
    const session = randomUUID()
    sessions.add(session)
    response.setHeader('Set-Cookie', `session=${session}; HttpOnly; SameSite=Strict; Path=/`)
    return {}
  },
  async 'POST /logout'(session) {
    // As slow as a real server, so that the cookie is still valid for a while.
    await sleep(150)
    sessions.delete(session)
    return {}
  },
  'POST /expire': (session) => ({ expired: sessions.delete(session) }),
  'GET /me': (session) => (sessions.has(session) ? { email: 'member@example.com' } : null),
  'GET /orders': (session) => (sessions.has(session) ? ['2 teas', '1 cake'] : undefined),
  'GET /quote': () => ({ price: 4 }),
}

async function answer(request, response, next) {
  const route = routes[`${request.method} ${request.url}`]
  if (!route) return next()
  const session = request.headers.cookie?.match(/(?:^|; )session=([^;]*)/)?.[1]
  const body = await route(session, response)
  response.writeHead(body === undefined ? 401 : 200, { 'Content-Type': 'application/json' })
  response.end(JSON.stringify(body ?? null))
}

const addRoutes = (server) => void server.middlewares.use('/api', answer)

export const backend = () => ({
  name: 'backend',
  configureServer: addRoutes,
  configurePreviewServer: addRoutes,
})
