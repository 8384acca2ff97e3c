import { afterEach, beforeEach, describe } from 'vitest'
import * as full from 'vue-lifetimes'
import * as lite from 'vue-lifetimes/lite'
import { createTestRegistry } from 'vue-lifetimes/testing'

/** Declares the same tests for each entry. Each test starts without scopes. */
export function onBothEntries(declare: (entry: typeof lite, name: string) => void) {
  describe.each([
    ['full', full],
    ['lite', lite],
  ])('%s', (name, entry) => {
    let registry
    beforeEach(() => void (registry = createTestRegistry()))
    afterEach(() => registry.dispose())
    declare(entry as typeof lite, name)
  })
}
