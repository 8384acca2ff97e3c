import { expect, it } from 'vitest'
import { computed, h, ref, watch, watchEffect, type Ref } from 'vue'
import { takeLogs } from '../../../support/console'
import { onBothEntries } from '../../../support/entries'
import { isDev, sleep } from '../../../support/env'
import { consume, mountApp, using } from '../../../support/mount'

const warning = /useChat: a computed or watcher called it.*late-call.test.ts:\d+.*useWhile/

type Use = (open: Ref<boolean>, call: () => unknown) => unknown
const inCallback: Use = (open, call) => watch(open, () => call())

onBothEntries(({ defineShared, useWhile }) => {
  const define = (options = {}) => defineShared(() => ({}), { name: 'useChat', ...options })

  async function logsOf(use: Use, useChat = define()) {
    const open = ref(false)
    consume(() => use(open, () => useChat()))
    open.value = true
    await sleep(0)
    return takeLogs()
  }

  it.each<[string, Use]>([
    [
      'a computed',
      (open, call) =>
        watch(
          computed(() => open.value && call()),
          () => {},
        ),
    ],
    ['watchEffect', (open, call) => watchEffect(() => open.value && call())],
    ["a watcher's callback", inCallback],
  ])('warns when %s starts a scope later', async (_, use) => {
    expect(await logsOf(use)).toEqual(isDev ? [expect.stringMatching(warning)] : [])
  })

  it('is quiet for a scope that is held, kept or timed', async () => {
    expect(await logsOf((open, call) => useWhile(open, call))).toEqual([])
    expect(await logsOf((open, call) => [call(), inCallback(open, call)])).toEqual([])
    expect(await logsOf(inCallback, define({ destroy: false }))).toEqual([])
    expect(await logsOf(inCallback, define({ destroyAfter: 1000 }))).toEqual([])
  })

  it('is quiet if the same change mounts a consumer', async () => {
    const useChat = define()
    const open = ref(false)
    watch(open, () => useChat(), { flush: 'sync' })
    mountApp({ render: () => open.value && h(using(useChat)) })
    open.value = true
    await sleep(0)
    expect(takeLogs()).toEqual([])
  })
})
