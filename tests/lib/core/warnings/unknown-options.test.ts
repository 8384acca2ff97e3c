import { createPinia, defineStore as definePiniaStore } from 'pinia'
import { describe, expect, it } from 'vitest'
import { ref } from 'vue'
import {
  createRegistry,
  defineKeyed,
  defineShared,
  observeMutations,
  resetAll,
  useStateEffect,
} from 'vue-lifetimes'
import * as lite from 'vue-lifetimes/lite'
import { createPersistence, persist } from 'vue-lifetimes/persist'
import { labelStores } from 'vue-lifetimes/pinia'
import { createSharedStoreMutationObserver, defineStore } from 'vue-lifetimes/shared-store'
import { dehydrate } from 'vue-lifetimes/ssr'
import { createTestRegistry } from 'vue-lifetimes/testing'
import { takeLogs } from '../../../support/console'
import { isDev } from '../../../support/env'
import { mountApp, using } from '../../../support/mount'

const useCart = () => ({ items: ref([]) })
const onChange = () => {}

function inPinia(options: object) {
  const useStore = definePiniaStore('cart', useCart, options)
  mountApp(
    using(() => useStore()),
    createPinia().use(labelStores),
  )
}

function stored(options: object) {
  const use = defineShared(() => persist('draft', ref(''), options), { name: 'useDraft' })
  mountApp(using(use), createRegistry(), createPersistence())
}

const takers: [string, string, string, unknown, (options: object) => unknown][] = [
  ['useCart: defineShared', 'label', 'labels', ['a'], (it) => defineShared(useCart, it)],
  ['useCart: defineKeyed', 'maxUnsed', 'maxUnused', 1, (it) => defineKeyed(useCart, it)],
  ['useCart: useStateEffect', 'debgu', 'debug', false, (it) => useStateEffect(useCart, it)],
  ['anonymous: defineStore', 'shalow', 'shallow', true, (it) => defineStore(0, null, it)],
  ['cart: labelStores', 'label', 'labels', ['a'], inPinia],
  ['useDraft: persist', 'pick', 'version', 1, stored],
  ['createPersistence: it', 'syncLabel', 'syncLabels', ['a'], createPersistence],
  ['resetAll: it', 'exclude', 'except', [], resetAll],
  ['dehydrate: it', 'optin', 'optIn', true, (it) => dehydrate(createRegistry(), it)],
  ['createTestRegistry: it', 'override', 'overrides', [], (it) => createTestRegistry(it).dispose()],
  [
    'observeMutations: it',
    'deep',
    'onChange',
    onChange,
    (it) => observeMutations({ onChange, ...it }),
  ],
  [
    'createSharedStoreMutationObserver: it',
    'onchange',
    'onChange',
    onChange,
    createSharedStoreMutationObserver,
  ],
]

describe('a misspelt option', () => {
  it.each(takers)('%s warns once of %s, and names %s', (subject, wrong, right, value, take) => {
    take({ [right]: value, [wrong]: undefined })
    expect(takeLogs()).toEqual([])
    for (let count = 0; count < 2; count++) take({ [wrong]: value })
    const text = `${subject} has no option '${wrong}', in .*unknown-options.test.ts:\\d+\\. .*${right}`
    expect(takeLogs()).toEqual(isDev ? [expect.stringMatching(text)] : [])
  })

  it('leaves plugins their own options, unless one is nearly ours', () => {
    const plugins = [() => {}]
    defineShared(useCart, { plugins, undo: true } as object)
    defineStore(0, null, { plugins, undo: true } as object)
    inPinia({ undo: true })
    inPinia({ label: 'Cart', labels: ['a'] })
    expect(takeLogs()).toEqual([])
    defineShared(useCart, { plugins, label: ['a'] } as object)
    expect(takeLogs()).toEqual(isDev ? [expect.stringContaining("Did you mean 'labels'?")] : [])
  })

  it.runIf(isDev)('is not taken by lite for an option of the full entry', () => {
    const define = () => lite.defineShared(useCart, { label: ['a'] } as object)
    expect(define).toThrow("has no option label. Did you mean 'labels'?")
  })
})
