// A small backend with a session cookie, served by Vite's own server.
import { randomUUID } from 'node:crypto'
import { setTimeout as sleep } from 'node:timers/promises'

const sessions = new Set()

const forget = (response) => response.setHeader('Set-Cookie', 'session=; Max-Age=0; Path=/')

async function logOut(session, response) {
  // As slow as a real server, so that the cookie is still valid for a while.
  await sleep(150)
  sessions.delete(session)
  forget(response)
  return { loggedOut: true }
}

// A route that returns nothing answers 401.
const routes = {
  'POST /login'(previous, response) {
    const session = randomUUID()
    sessions.add(session)
    response.setHeader('Set-Cookie', `session=${session}; HttpOnly; SameSite=Strict; Path=/`)
    return { replaced: sessions.delete(previous) }
  },
  'POST /logout': logOut,
  // Stands for an identity provider's page.
  'GET /sso-logout': logOut,
  'POST /expire': (session) => ({ expired: sessions.delete(session) }),
  'GET /me'(session) {
    if (!session) return null
    if (sessions.has(session)) return { email: 'member@example.com' }
  },
  'GET /orders': (session) => (sessions.has(session) ? ['2 teas', '1 cake'] : undefined),
  'GET /quote': () => ({ price: 4 }),
}

async function answer(request, response, next) {
  const route = routes[`${request.method} ${request.url}`]
  if (!route) return next()
  const session = request.headers.cookie?.match(/(?:^|; )session=([^;]*)/)?.[1]
  const body = await route(session, response)
  if (body === undefined) forget(response)
  response.writeHead(body === undefined ? 401 : 200, { 'Content-Type': 'application/json' })
  response.end(JSON.stringify(body ?? null))
}

const addRoutes = (server) => void server.middlewares.use('/api', answer)

export const backend = () => ({
  name: 'backend',
  configureServer: addRoutes,
  configurePreviewServer: addRoutes,
})
