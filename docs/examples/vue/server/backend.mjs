// A small backend with a session cookie, served by Vite's own server.
import { randomUUID } from 'node:crypto'
import { json } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'
import { createAccounts } from './accounts.mjs'
import { createDesk } from './desk.mjs'

const PROVIDER_PAGE = `<!doctype html>
<html lang="en" style="color-scheme: light dark; font: 1rem/1.6 system-ui">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>Identity provider</title>
<body style="max-width: 30rem; margin: 15vh auto; padding: 0 1rem">
<h1>You are signed out</h1>
<p>This page stands for your company's identity provider. Press Back: the help desk knows nobody.
<p><a href="/login">Return to the help desk</a>`

const cookieOf = (request, name) =>
  request.headers.cookie?.match(new RegExp(`(?:^|; )${name}=([^;]*)`))?.[1]

function send(response, status, body = null) {
  response.writeHead(status, { 'Content-Type': 'application/json' })
  response.end(JSON.stringify(body))
}

function addRoutes({ middlewares }) {
  const accounts = createAccounts()
  const desk = createDesk()
  const sessions = new Map()

  function endSession(request) {
    const id = cookieOf(request, 'session')
    for (const stream of sessions.get(id)?.streams ?? []) stream.end()
    sessions.delete(id)
  }

  function logIn(request, response, user) {
    if (!Object.hasOwn(accounts, user)) return send(response, 401)
    endSession(request)
    const id = randomUUID()
    sessions.set(id, { user, streams: new Set() })
    response.setHeader('Set-Cookie', `session=${id}; HttpOnly; SameSite=Strict; Path=/`)
    send(response, 200, user)
  }

  function answerUser({ user, streams }, { method, url }, response, body) {
    const account = accounts[user]
    const id = url.match(/^\/tickets\/(\d+)/)?.[1]
    const ticket = account.tickets.find((it) => String(it.id) === id)
    const route = `${method} ${url.replace(/\d+/, ':id')}`
    if (id && !ticket) return send(response, 404)
    if (route === 'GET /tickets/:id/comments') {
      streams.add(response)
      response.on('close', () => streams.delete(response))
      return desk.streamComments(ticket, response)
    }
    const answer = desk.routes[route]?.({ user, account, ticket, body })
    send(response, answer ? 200 : 404, answer)
  }

  async function answer(request, response) {
    // Otherwise Back would show the old user from the browser's cache.
    response.setHeader('Cache-Control', 'no-store')
    const body = Number(request.headers['content-length']) ? await json(request) : {}
    // The page's demo controls set this cookie.
    const health = cookieOf(request, 'server')
    await sleep(health === 'slow' ? 2000 : 150)
    if (health === 'down') return send(response, 503)
    if (request.url === '/login') return logIn(request, response, body.name)
    if (request.url === '/logout') {
      endSession(request)
      return send(response, 200)
    }
    const session = sessions.get(cookieOf(request, 'session'))
    if (session) answerUser(session, request, response, body)
    else send(response, 401)
  }

  middlewares.use('/api', (request, response, next) => answer(request, response).catch(next))
  middlewares.use('/sso/logout', (request, response) => {
    endSession(request)
    response.writeHead(200, { 'Content-Type': 'text/html', 'Cache-Control': 'no-store' })
    response.end(PROVIDER_PAGE)
  })
}

export const backend = () => ({
  name: 'backend',
  configureServer: addRoutes,
  configurePreviewServer: addRoutes,
})
