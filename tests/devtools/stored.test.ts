import './backend'
import { expect, it } from 'vitest'
import { createRegistry } from 'vue-lifetimes'
import { devtools } from 'vue-lifetimes/devtools'
import { createPersistence } from 'vue-lifetimes/persist'
import { isDev } from '../support/env'
import { using } from '../support/mount'
import { memory, storing } from '../support/storage'
import { inspect } from './inspect'

it.runIf(isDev)('shows which scopes are stored, under which key, and their errors', async () => {
  const storage = memory()
  storage.texts.set('app:bad', '{damaged')
  const panel = await inspect([
    devtools,
    createRegistry(),
    createPersistence({ storage, prefix: 'app:' }),
  ])
  for (const key of ['good', 'bad']) await panel.add(using(storing(key, () => [])))
  const tags = async (name: string) => (await panel.node(name)).tags.map((it) => it.label)
  expect([(await tags('good')).at(-1), (await tags('bad')).at(-1)]).toEqual([
    'stored',
    'storage error',
  ])
  expect((await panel.details('good')).stored).toEqual({ 'app:good': 'in step with the storage' })
  expect((await panel.details('bad')).stored).toEqual({
    'app:bad': expect.stringContaining('SyntaxError'),
  })
})

it.runIf(isDev)("shows a key's version, and when it expires", async () => {
  const panel = await inspect([
    devtools,
    createRegistry(),
    createPersistence({ storage: memory() }),
  ])
  await storing('theme', () => 0)().flush()
  await storing(
    'token',
    () => 0,
    {},
    { version: 2, maxAge: Date.UTC(2099, 5) - Date.now() },
  )().flush()
  expect((await panel.details('theme'))['stored as']).toEqual({ theme: 'version 0, no expiry' })
  expect((await panel.details('token'))['stored as'].token).toMatch(/^version 2, expires .*2099/)
})
