import { expect, it } from 'vitest'
import { computed, h, nextTick, reactive, watch } from 'vue'
import { takeLogs } from '../../../support/console'
import { onBothEntries } from '../../../support/entries'
import { isDev } from '../../../support/env'
import { consume, mountApp } from '../../../support/mount'

const warning = /useSearch: its key is a reactive object.*changed-key.test.ts:\d+.*a getter/

onBothEntries(({ defineKeyed }) => {
  const define = () => defineKeyed((key: object) => ({ key }), { name: 'useSearch' })

  it.each([
    ['a reactive object', (filters: object) => filters],
    ['a key that holds one', (filters: object) => ['list', { filters }]],
  ])('warns once when %s changes', async (_, keyOf) => {
    const useSearch = define()
    const filters = reactive({ page: 1 })
    consume(() => useSearch(keyOf(filters)))
    consume(() => useSearch(keyOf(filters)))
    await nextTick()
    expect(takeLogs()).toEqual([])
    filters.page++
    await nextTick()
    expect(takeLogs()).toEqual(isDev ? [expect.stringMatching(warning)] : [])
  })

  it.each([false, true])('warns of props unless a change remounts (%s)', async (remounts) => {
    const useSearch = define()
    const state = reactive({ page: 1 })
    const List = { props: ['page'], setup: (props: object) => (useSearch(props), () => null) }
    mountApp({ render: () => h(List, { page: state.page, key: remounts ? state.page : 0 }) })
    state.page++
    await nextTick()
    expect(takeLogs()).toEqual(isDev && !remounts ? [expect.stringMatching(warning)] : [])
  })

  it('is quiet where the key is followed, read again, copied or leased', async () => {
    const useSearch = define()
    const filters = reactive({ page: 1 })
    const { got: lease } = consume(
      () => {
        useSearch(() => filters)
        useSearch({ ...filters })
        void computed(() => useSearch(filters)).value
        watch(filters, () => useSearch(filters), { immediate: true })
        return useSearch.acquire(filters)
      },
      () => !!useSearch(filters),
    )
    filters.page++
    await nextTick()
    lease.release()
    expect(takeLogs()).toEqual([])
  })
})
