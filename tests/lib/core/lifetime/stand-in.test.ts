import { templateRef } from '@vueuse/core'
import { describe, expect, it, vi } from 'vitest'
import {
  getCurrentInstance,
  h,
  inject,
  KeepAlive,
  nextTick,
  onActivated,
  onBeforeUpdate,
  onUpdated,
  provide,
  ref,
  toRefs,
  watch,
} from 'vue'
import { defineShared, useStateEffect } from 'vue-lifetimes'
import { takeLogs } from '../../../support/console'
import { isDev } from '../../../support/env'
import { consume, mountApp, stage, using } from '../../../support/mount'

it('has the usual members of an instance and of its proxy', async () => {
  const [source, seen] = [ref(0), vi.fn()]
  let instance
  const use = defineShared(() => ((instance = getCurrentInstance()), templateRef('box')))
  const { app, unmount } = mountApp(
    using(use),
    (it) => void (it.config.globalProperties.$name = 'app'),
  )
  const { proxy } = instance
  proxy.$watch(() => source.value, seen, { flush: 'sync' })
  source.value++
  await proxy.$nextTick()
  expect([proxy.$name, proxy.$refs, proxy.$options.name, proxy.$el, proxy.$ === instance]).toEqual([
    'app',
    instance.refs,
    'SharedScope',
    null,
    true,
  ])
  expect([
    instance.root.appContext.app === app,
    instance.root.parent,
    proxy.$root === instance.root.proxy,
  ]).toEqual([true, null, true])
  expect([
    instance.emit('event'),
    proxy.$emit('event'),
    instance.isUnmounted,
    use.peek()!.value,
  ]).toEqual([undefined, undefined, false, null])
  unmount()
  source.value++
  expect([instance.isUnmounted, seen.mock.calls.length]).toEqual([true, 1])
})

it('keeps what a library writes on it from every other run', () => {
  const places = (it) => [
    it.props,
    it.attrs,
    it.slots,
    it.data,
    it.setupState,
    it.refs,
    it.ctx,
    it.type,
    it.vnode,
  ]
  const use = defineShared(() => {
    const own = places(getCurrentInstance())
    return own.map((place) => (place.writes = (place.writes ?? 0) + 1))
  })
  const { got } = consume(use)
  use.reset()
  expect([...got]).toEqual(new Array(9).fill(1))
})

it('can be watched as a component can', () => {
  const composable = () => {
    const { props, proxy, ctx } = getCurrentInstance()
    const seen: unknown[] = []
    watch(props, () => {})
    ctx.word = 'tea'
    proxy.$watch('word', { handler: (word) => seen.push(word), immediate: true })
    proxy.$watch(
      (self) => self.word.length,
      (size) => seen.push(size),
      { immediate: true },
    )
    return [Object.keys(toRefs(props)), seen]
  }
  expect([...consume(defineShared(composable)).got]).toEqual(consume(composable).got)
})

describe('what a run provides', () => {
  function providing() {
    let runs = 0
    return () => {
      provide('state', { run: ref(++runs) })
      provide('number', runs)
      return { own: getCurrentInstance()!.provides.number }
    }
  }
  const Child = {
    setup: () =>
      (
        (state, number) => () =>
          `${state?.run.value} ${number}`
      )(inject('state', null), inject('number', 0)),
  }

  it.each([
    ['provide()', () => defineShared(providing()), (use) => use.provide()],
    ['useStateEffect', () => useStateEffect(providing()), (use) => use()],
  ])("reaches the caller's descendants under %s, and follows a reset", async (_, define, call) => {
    const [use, count] = [define(), ref(1)]
    let lease
    const { text } = mountApp({
      setup: () => (
        (lease = call(use)),
        () => Array.from({ length: count.value }, () => h('p', [h(Child), ';']))
      ),
    })
    expect(text()).toBe('1 1;')
    ;(lease.reset ?? use.reset)()
    count.value++
    await nextTick()
    expect(text()).toBe('2 1;2 2;')
  })

  it('can be provided again further down', () => {
    const Middle = { setup: () => (provide('number', 7), () => h(Child)) }
    const { text } = mountApp({
      setup: () => (defineShared(providing()).provide(), () => [h(Middle), ';', h(Child)]),
    })
    expect(text()).toBe('1 7;1 1')
  })

  it('stays on an app-wide run', () => {
    const use = defineShared(providing())
    const { text } = mountApp({ setup: () => (use(), () => h(Child)) })
    expect([text(), use().own]).toEqual(['undefined 0', 1])
  })
})

describe('a hook that never fires is warned of once, when it would have', () => {
  const warning = (hook: string) =>
    isDev ? [expect.stringContaining(`chart: ${hook} never fires`)] : []

  it.each([
    ['onUpdated', onUpdated],
    ['onBeforeUpdate', onBeforeUpdate],
  ])('%s, also in a dependency', async (name, hook) => {
    const use = defineShared(() => hook(() => {}), { name: 'chart' })
    const source = ref(0)
    consume(
      defineShared(() => use(), { name: 'outer' }),
      () => source.value,
    )
    expect(takeLogs()).toEqual([])
    for (let updates = 0; updates < 2; updates++) {
      source.value++
      await nextTick()
    }
    expect(takeLogs()).toEqual(warning(name))
  })

  it('onActivated', async () => {
    const Page = using(defineShared(() => onActivated(() => {}), { name: 'chart' }))
    const app = stage()
    await app.add(Page)
    expect(takeLogs()).toEqual([])
    await app.add({ render: () => h(KeepAlive, () => h(Page)) })
    expect(takeLogs()).toEqual(warning('onActivated'))
  })
})
