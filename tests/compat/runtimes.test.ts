// The race of `tests/lib/core/caller/turns.test.ts`, on the built package and on other runtimes.
import { build } from 'vite'
import { expect, it } from 'vitest'
import { run, start } from '../support/processes'
import { drawRounds, judge } from '../support/race-plans'
import { NODE_24, WORKERD } from '../support/runtimes'
import { scratch } from '../support/vite'

const rounds = drawRounds()

it.each([
  [process.versions.node.split('.')[0], process.execPath],
  ['24', NODE_24],
])('requests stay apart on Node %s', async (major, node) => {
  const root = scratch('race-node', {
    'rounds.json': JSON.stringify(rounds),
    'main.mjs': `import { readFileSync } from 'node:fs'
      import { visit } from '../../support/race.mjs'
      const answers = []
      for (const plans of JSON.parse(readFileSync('rounds.json'))) answers.push(await Promise.all(plans.map(visit)))
      console.log(JSON.stringify([process.versions.node.split('.')[0], answers]))`,
  })
  const [version, answers] = JSON.parse(await run(root, node, 'main.mjs'))
  expect(version).toBe(major)
  judge(rounds, answers, { canSwitch: true })
})

it.each(['worker', 'durable-object'])('requests stay apart on workerd, in a %s', async (kind) => {
  const root = scratch('race-workerd', {
    'main.js': `import { visit } from '../../support/race.mjs'
      const answer = async (request) => Response.json(await visit(await request.json()))
      export class Room { fetch(request) { return answer(request) } }
      export default {
        fetch(request, { ROOMS }) {
          if (request.method === 'GET') return new Response()
          return request.url.endsWith('/worker') ? answer(request) : ROOMS.get(ROOMS.idFromName('one')).fetch(request)
        },
      }`,
    // It listens on loopback, and may reach nothing.
    'config.capnp': `using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (
        services = [
          (name = "main", worker = (
            modules = [(name = "worker.js", esModule = embed "dist/worker.js")],
            compatibilityDate = "2025-07-15", compatibilityFlags = ["nodejs_compat"],
            durableObjectNamespaces = [(className = "Room", uniqueKey = "room")],
            durableObjectStorage = (inMemory = void),
            bindings = [(name = "ROOMS", durableObjectNamespace = "Room")])),
          (name = "internet", network = (allow = []))],
        sockets = [(name = "http", http = (), service = "main")]);`,
  })
  await build({
    root,
    configFile: false,
    logLevel: 'error',
    define: { 'process.env.NODE_ENV': '"production"' },
    resolve: { conditions: ['workerd', 'module'] },
    build: {
      minify: false,
      lib: { entry: 'main.js', formats: ['es'], fileName: () => 'worker.js' },
    },
  })
  const command = `exec "${WORKERD}" serve config.capnp --socket-addr "http=$HOST:$PORT"`
  const server = await start(root, '/', 'sh', '-c', command)
  try {
    const visit = async (plan) =>
      (await fetch(`${server.url}/${kind}`, { method: 'POST', body: JSON.stringify(plan) })).json()
    const answers = []
    for (const plans of rounds) answers.push(await Promise.all(plans.map(visit)))
    judge(rounds, answers, { canSwitch: false })
  } finally {
    server.stop()
  }
})
