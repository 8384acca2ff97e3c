// Development only. The `hydrate` option has no say in what Nuxt itself puts into the page.
import { toRaw, unref } from 'vue'
import { definitionOfScope } from '../core/handle/extension'
import { warn } from '../core/lifetime/errors'
import type { Blueprint, Run } from '../core/lifetime/records'
import type { Source } from '../core/view/shapes'
import { onReadByRun, type NuxtApp } from './nuxt-app'

/** What Nuxt puts before the key of a `useState`. */
const STATE_PREFIX = '$s'

const warned = new WeakSet<Blueprint>()

/** Warns of a handle that withholds its state, and has got some through Nuxt's payload. */
export function warnOfPayload(nuxtApp: NuxtApp, meant: readonly string[]): void {
  const { payload } = nuxtApp
  const keysByRun = new Map<Run, Set<string>>()
  const note = (run: Run, key: string): void => {
    keysByRun.set(run, (keysByRun.get(run) ?? new Set<string>()).add(key))
  }
  nuxtApp._asyncDataPromises = onReadByRun(nuxtApp._asyncDataPromises, note)
  payload.state = onReadByRun(payload.state, (run, key) => {
    if (key.startsWith(STATE_PREFIX)) note(run, key)
  })

  nuxtApp.hook('app:rendered', () => {
    for (const [run, keys] of keysByRun) {
      const { blueprint } = run.scope
      if (warned.has(blueprint) || meant.includes(blueprint.name!)) continue
      const exposed = [...keys].flatMap((key) => {
        const isState = key.startsWith(STATE_PREFIX)
        const name = isState ? key.slice(STATE_PREFIX.length) : key
        const value = (isState ? payload.state : payload.data)[key]
        if (value == null || meant.includes(name) || !withholds(run, value)) return []
        return `${isState ? 'useState' : 'the fetched key'} "${name}"`
      })
      if (!exposed.length) continue
      warned.add(blueprint)
      warn(
        blueprint.name,
        `its hydrate option keeps state on the server, but Nuxt's payload sends ${exposed.join(' and ')}`,
        'Keep a secret in a plain ref, and fill it with $fetch. If this is meant, list the handle ' +
          'or the key under lifetimes.allowInPayload in nuxt.config.',
      )
    }
  })
}

function withholds({ scope, result }: Run, value: unknown): boolean {
  const { hydrate = true } = definitionOfScope(scope).options
  if (typeof hydrate === 'boolean') return !hydrate
  return !hydrate.some(
    (name) => toRaw(unref((result as Source | undefined)?.[name])) === toRaw(value),
  )
}
