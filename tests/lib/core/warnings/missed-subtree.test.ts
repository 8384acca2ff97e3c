import { describe, expect, it } from 'vitest'
import { h } from 'vue'
import { defineKeyed, defineShared } from 'vue-lifetimes'
import { takeLogs } from '../../../support/console'
import { isDev } from '../../../support/env'
import { consume, mountApp, using } from '../../../support/mount'

function define() {
  const useAddress = defineShared(() => ({}), { name: 'useAddress' })
  const useShipping = defineShared(() => useAddress(), { name: 'useShipping' })
  return { useAddress, useShipping }
}

function logsOfForm(provide: () => unknown, use: () => unknown) {
  const Field = using(use)
  mountApp({ name: 'Form', setup: () => (provide(), () => [h(Field), h(Field)]) })
  return takeLogs()
}

const warningFor = (name: string) => {
  const text = `${name}: it uses the app-wide useAddress.*<Form>.*missed-subtree.test.ts.*provide`
  return isDev ? [expect.stringMatching(text)] : []
}

describe('a handle that is not provided, and uses one that is', () => {
  it.each([false, true])('warns once (already live: %s)', (isLive) => {
    const { useAddress, useShipping } = define()
    if (isLive) consume(useShipping)
    expect(logsOfForm(useAddress.provide, () => useShipping())).toEqual(warningFor('useShipping'))
  })

  it('warns through a chain, and for a keyed handle', () => {
    const { useAddress, useShipping } = define()
    const usePrice = defineKeyed(() => useShipping(), { name: 'usePrice' })
    expect(logsOfForm(useAddress.provide, () => usePrice(1))).toEqual(warningFor('usePrice'))
  })

  it('is quiet if both are provided, if they are unrelated, and for a lease', () => {
    const { useAddress, useShipping } = define()
    consume(useShipping)
    const provideBoth = () => [useAddress.provide(), useShipping.provide()]
    expect(logsOfForm(provideBoth, useShipping)).toEqual([])
    expect(logsOfForm(useShipping.provide, useAddress)).toEqual([])
    expect(logsOfForm(useAddress.provide, () => useShipping.acquire().release())).toEqual([])
  })
})
