import { flushPromises } from '@vue/test-utils'
import { describe, expect, it, vi } from 'vitest'
import {
  getCurrentInstance,
  h,
  inject,
  nextTick,
  onActivated,
  onBeforeMount,
  onBeforeUnmount,
  onMounted,
  onScopeDispose,
  onUnmounted,
  provide,
  ref,
  shallowRef,
  Suspense,
  useAttrs,
  useId,
  useTemplateRef,
  watch,
  watchSyncEffect,
} from 'vue'
import { createRegistry, defineShared } from 'vue-lifetimes'
import { allowLogs } from '../../../support/console'
import { deferred, sleep, thrower } from '../../../support/env'
import { consume, mountApp, stage, using } from '../../../support/mount'

function logging() {
  const log: string[] = []
  const use = defineShared(() => {
    onUnmounted(() => log.push('unmounted'))
    onScopeDispose(() => log.push('dispose'))
    onBeforeUnmount(() => log.push('beforeUnmount'))
    onMounted(() => log.push(`mounted ${document.querySelectorAll('hr').length}`))
    onBeforeMount(() => log.push('beforeMount'))
  })
  return { log, use }
}
const ruler = (use: () => unknown) => ({ setup: () => (use(), () => h('hr')) })

describe('mount hooks', () => {
  it('fire once, with the first consumer, when its elements are in the document', async () => {
    const { log, use } = logging()
    const app = stage()
    await app.add(ruler(use))
    await app.add(ruler(use))
    expect(log).toEqual(['beforeMount', 'mounted 1'])
  })

  it.each([
    ['a dependent', (use) => ruler(defineShared(use))],
    ['a render function', (use) => ({ render: () => (use(), h('hr')) })],
    ['onBeforeMount', (use) => ruler(() => onBeforeMount(use))],
    ['onMounted', (use) => ruler(() => onMounted(use))],
  ])('wait for the component when the call comes from %s', (_, component) => {
    const { log, use } = logging()
    mountApp(component(use))
    expect(log).toEqual(['beforeMount', 'mounted 1'])
  })

  it('fire with the second consumer when Suspense abandons the first', async () => {
    const { log, use } = logging()
    const app = stage()
    const page = shallowRef<object>({ setup: () => (use(), deferred().promise) })
    await app.add({ render: () => h(Suspense, () => h(page.value)) })
    expect(log).toEqual([])
    await app.add(ruler(use))
    page.value = using(() => {})
    await flushPromises()
    expect(log).toEqual(['beforeMount', 'mounted 1'])
  })

  it('fire straight after the run on a call from outside, and on a reset', () => {
    const { log, use } = logging()
    use()
    expect(log.splice(0)).toEqual(['beforeMount', 'mounted 0'])
    use.reset()
    expect(log).toEqual(['beforeUnmount', 'dispose', 'unmounted', 'beforeMount', 'mounted 0'])
  })

  it('keep their listener when the first consumer leaves', () => {
    const heard = vi.fn()
    const use = defineShared(() => {
      onMounted(() => window.addEventListener('ping', heard))
      onUnmounted(() => window.removeEventListener('ping', heard))
    })
    for (const consumer of [consume(use), consume(use)]) {
      consumer.unmount()
      window.dispatchEvent(new Event('ping'))
    }
    expect(heard).toHaveBeenCalledOnce()
  })

  it('make watchers that belong to the run', () => {
    const source = ref(0)
    const seen = vi.fn()
    const use = defineShared(() => onMounted(() => watch(source, seen, { flush: 'sync' })))
    for (const consumer of [consume(use), consume(use)]) {
      consumer.unmount()
      source.value++
    }
    expect(seen).toHaveBeenCalledOnce()
  })

  it('do not pin the scope by calling their own handle', () => {
    const use = defineShared(() => onMounted(() => void use()))
    consume(use).unmount()
    expect(use.active).toBe(false)
  })
})

describe('the component that the composable runs in', () => {
  it('is not the first consumer', () => {
    const use = defineShared(() => ({ instance: shallowRef(getCurrentInstance()) }))
    const { got } = consume(() => [
      getCurrentInstance(),
      use().instance.value,
      getCurrentInstance(),
    ])
    expect(got[1]).toBeTruthy()
    expect([got[1] === got[0], got[2] === got[0]]).toEqual([false, true])
  })

  it("injects what the app provides, not what the first consumer's ancestors do", () => {
    const use = defineShared(() => (provide('who', 'composable'), inject('who')))
    const root = { setup: () => (provide('who', 'ancestor'), () => h(using(use))) }
    const { app } = mountApp(root, (app) => app.provide('who', 'app'))
    use.reset()
    expect([use.peek(), app.runWithContext(() => inject('who'))]).toEqual(['app', 'app'])
  })

  it('knows the app through an installed registry when started outside any component', () => {
    const use = defineShared(() => inject('who'))
    stage(createRegistry(), (app) => app.provide('who', 'app'))
    expect(use()).toBe('app')
  })

  it('takes the app of a later caller when it started without one', async () => {
    const source = ref(0)
    const use = defineShared(() => watch(source, thrower('broken')))
    use()
    const app = stage()
    await app.add(using(use))
    source.value++
    await nextTick()
    expect(app.errors).toEqual(['broken'])
  })

  it('sends the errors of its watchers and hooks to the app, after the first consumer left', async () => {
    const source = ref(0)
    const use = defineShared(() => {
      onMounted(thrower('hook'))
      watch(source, thrower('watcher'))
      watch(source, () => Promise.reject('async'))
    })
    const app = stage()
    const remove = await app.add(using(use))
    await app.add(using(use))
    await remove()
    source.value++
    await flushPromises()
    expect(app.errors).toEqual(['hook', 'watcher', 'async'])
  })

  it('gives ids that no component or other scope has', () => {
    const [useA, useB] = [defineShared(useId), defineShared(useId)]
    const { got } = consume(() => [useId(), useA(), useB(), useId()])
    expect(new Set(got).size).toBe(4)
  })

  it('has no attributes or template, and says so quietly', () => {
    const use = defineShared(() => {
      onActivated(() => {})
      return { attrs: { ...useAttrs() }, element: useTemplateRef('box') }
    })
    const { attrs, element } = consume(use).got
    expect([attrs, element.value]).toEqual([{}, null])
  })

  it("keeps the composable's reads from the caller's effect", async () => {
    const source = ref(0)
    const use = defineShared(() => source.value)
    const effect = vi.fn(() => void use())
    watchSyncEffect(effect)
    source.value++
    expect(effect).toHaveBeenCalledOnce()
    await sleep(0)
    allowLogs('a computed or watcher called it')
  })
})

it('a scope moves to an app that still uses it when the first one unmounts', async () => {
  const use = defineShared(() => inject('who'))
  const [first] = ['first', 'second'].map((who) =>
    mountApp(using(use), (app) => app.provide('who', who)),
  )
  expect(use.peek()).toBe('first')
  first.unmount()
  use.reset()
  expect(use.peek()).toBe('second')
})
