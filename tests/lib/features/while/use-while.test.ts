import { flushPromises } from '@vue/test-utils'
import { createPinia, defineStore } from 'pinia'
import { expect, it, vi } from 'vitest'
import { createSSRApp, h, inject, isReadonly, onErrorCaptured, ref, watch } from 'vue'
import { renderToString } from 'vue/server-renderer'
import { onBothEntries } from '../../../support/entries'
import { thrower } from '../../../support/env'
import { consume, mountApp, stage, using } from '../../../support/mount'

onBothEntries(({ defineKeyed, defineShared, useWhile }) => {
  const defineUser = () => defineKeyed((id: number) => ref(`user ${id}`))

  it('holds what it uses only while the source has a value, 0 included', async () => {
    const [useUser, id, steps] = [defineUser(), ref(), []]
    const { got, text, unmount } = consume(
      () => useWhile(id, useUser),
      (user) => user.value?.value,
    )
    for (const next of [1, 0, null, 2, false, 3]) {
      await flushPromises((id.value = next))
      steps.push(`${text()} [${useUser.keys()}]`)
    }
    const none = 'undefined []'
    expect(steps).toEqual(['user 1 [1]', 'user 0 [0]', none, 'user 2 [2]', none, 'user 3 [3]'])
    expect(isReadonly(got)).toBe(true)
    unmount()
    expect(useUser.keys()).toEqual([])
  })

  it('calls again only for another value, and stops the watchers of the last call', async () => {
    const [selected, tick, heard] = [ref({ id: 1 }), ref(0), []]
    const use = vi.fn((id) => (tick.value, watch(tick, () => heard.push(id))))
    consume(() => useWhile(() => selected.value.id, use))
    for (const id of [1, 2]) await flushPromises((selected.value = { id }))
    await flushPromises(tick.value++)
    expect({ calls: use.mock.calls, heard }).toEqual({ calls: [[1], [2]], heard: [2] })
  })

  it('keeps what both the old and the new call use', async () => {
    const [connect, id] = [vi.fn(), ref(1)]
    const useSocket = defineShared(connect)
    consume(() => useWhile(id, () => useSocket()))
    await flushPromises(id.value++)
    expect(connect).toHaveBeenCalledOnce()
  })

  it.each([
    ['a component', (setup) => setup],
    ['a run', (setup) => defineShared(setup)],
  ])('in %s, a later call can inject, and ends with it', async (_, wrap) => {
    const [useUser, isOpen, app] = [defineUser(), ref(false), stage((it) => it.provide('id', 7))]
    const remove = await app.add(using(wrap(() => useWhile(isOpen, () => useUser(inject('id'))))))
    await flushPromises((isOpen.value = true))
    expect(useUser.keys()).toEqual([7])
    await remove()
    expect(useUser.keys()).toEqual([])
  })

  it('in a store, goes on after the component that started the store', async () => {
    const [useUser, id, app] = [defineUser(), ref(1), stage(createPinia())]
    const useStore = defineStore('user', () => void useWhile(id, useUser))
    const remove = await app.add(using(useStore))
    await remove()
    await flushPromises(id.value++)
    expect(useUser.keys()).toEqual([2])
  })

  it("gives undefined for a call that throws, and leaves the component's error hook", async () => {
    const [id, captured] = [ref(1), []]
    let result
    const Child = using(() => watch(id, thrower('child')))
    const { errors } = mountApp({
      setup() {
        onErrorCaptured((error) => (captured.push(error), false))
        result = useWhile(id, (it) => (it === 1 ? 'one' : thrower('broken')()))
        return () => h(Child)
      },
    })
    await flushPromises(id.value++)
    expect(result.value).toBe(undefined)
    expect({ errors, captured }).toEqual({ errors: ['broken'], captured: ['child'] })
  })

  it('renders on a server', async () => {
    const useUser = defineUser()
    const Page = {
      setup() {
        const user = useWhile(7, useUser)
        return () => user.value!.value
      },
    }
    expect(await renderToString(createSSRApp(Page))).toBe('user 7')
  })
})
