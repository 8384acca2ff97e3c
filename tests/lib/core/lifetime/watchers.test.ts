import { describe, expect, it } from 'vitest'
import {
  computed,
  customRef,
  effectScope,
  h,
  nextTick,
  reactive,
  ref,
  render,
  watch,
  watchEffect,
} from 'vue'
import { createRegistry, defineShared, useLifetime, useRegistry } from 'vue-lifetimes'
import { RouterView, useRoute } from 'vue-router'
import { consume, mountApp, stage, using } from '../../../support/mount'
import { mountRoutes } from '../../../support/router'

describe('a shared watcher does not fire for a page that is leaving', () => {
  function loader(options = {}) {
    const loaded: unknown[] = []
    const use = defineShared(() => {
      const route = useRoute()
      watch(
        () => route.params.id,
        (id) => loaded.push(id),
        { immediate: true },
      )
    }, options)
    return { use, loaded }
  }

  it.each<[string, (use) => object]>([
    ['the page', (use) => using(use)],
    ['a dependent', (use) => using(defineShared(() => use()))],
    ['a provider', (use) => using(use.provide)],
  ])('when it is held by %s', async (_, page) => {
    const { use, loaded } = loader()
    const { visit } = mountRoutes({ '/user/:id': page(use), '/post/:id': using(() => {}) })
    await visit('/user/1', '/', '/user/2', '/user/3', '/post/77')
    expect(loaded).toEqual(['1', '2', '3'])
  })

  it('after a reset', async () => {
    const { use, loaded } = loader()
    const { visit } = mountRoutes({ '/user/:id': using(use) })
    await visit('/user/1')
    use.reset()
    await visit('/')
    expect(loaded).toEqual(['1', '1'])
  })

  it('when a guard started it', async () => {
    const { use, loaded } = loader()
    const { visit, router } = mountRoutes({ '/user/:id': using(use) }, RouterView, createRegistry())
    router.afterEach((to) => void (to.params.id && use()))
    await visit('/user/1', '/user/2', '/')
    expect(loaded).toEqual(['1', '2'])
  })

  it('when two views leave one after the other', async () => {
    const { use, loaded } = loader()
    const { visit } = mountRoutes(
      { '/user/:id': { components: { side: using(use), default: using(use) } } },
      { render: () => [h(RouterView, { name: 'side' }), h(RouterView)] },
    )
    await visit('/user/1', '/')
    expect(loaded).toEqual(['1'])
  })

  it('when it is only paused, and catches up later', async () => {
    const { use, loaded } = loader({ destroy: false, pauseWhenUnused: true })
    const { visit } = mountRoutes({ '/user/:id': using(use) })
    await visit('/user/1', '/', '/user/2')
    expect(loaded).toEqual(['1', '2'])
  })
})

it('a shared watcher runs before its consumers render, also once the first has left', async () => {
  const use = defineShared(() => {
    const [source, copy] = [ref(0), ref(0)]
    watch(source, (it) => (copy.value = it))
    return { source, copy }
  })
  const frames: string[] = []
  const Shown = {
    setup: () => (use(), () => void frames.push(`${use().source.value}${use().copy.value}`)),
  }
  const app = stage()
  const remove = await app.add(using(use))
  await app.add(Shown)
  use().source.value++
  await remove()
  use().source.value++
  await nextTick()
  expect(frames).toEqual(['00', '11', '22'])
})

describe("a private scope's run finds its subtree's scopes every time, in", () => {
  const places: [string, (source, note) => unknown][] = [
    ...['pre', 'post', 'sync'].flatMap((flush) => [
      [`a ${flush} watcher's callback`, (source, note) => void watch(source, note, { flush })],
      [
        `a ${flush} watcher's getter`,
        (source, note) =>
          void watch(
            () => source.value && note(),
            () => {},
            { flush },
          ),
      ],
      [
        `a ${flush} effect`,
        (source, note) => void watchEffect(() => source.value && note(), { flush }),
      ],
    ]),
    [
      'a watcher of a child scope',
      (source, note) => void effectScope().run(() => watch(source, note)),
    ],
    [
      'a late watcher',
      (source, note) =>
        void Promise.resolve(useLifetime()).then((it) => it.run(() => watch(source, note))),
    ],
    ['a computed', (source, note) => ({ it: computed(() => source.value && note()) })],
    [
      'a computed in a reactive result',
      (source, note) => reactive({ it: computed(() => source.value && note()) }),
    ],
    [
      'a computed that it does not return',
      (source, note) => {
        const hidden = computed(() => (source.value, note()))
        return { it: computed(() => hidden.value) }
      },
    ],
    [
      'a getter',
      (source, note) => ({
        get it() {
          return source.value && note()
        },
      }),
    ],
  ]

  it.each(places)('%s', async (_, use) => {
    const useForm = defineShared((owner = 'app') => ({ owner }))
    const [source, seen] = [ref(0), [] as string[]]
    const useField = defineShared(() => use(source, () => seen.push(useForm().owner)))
    let field
    const app = stage()
    await app.add(using(() => (useForm.provide('subtree'), (field = useField.provide().value))))
    await app.add({ render: () => String(field?.it?.value) })
    seen.length = 0
    // The second write comes from the setup of a component elsewhere.
    source.value++
    await nextTick()
    await app.add(using(() => source.value++))
    await nextTick()
    expect(seen).toEqual(['subtree', 'subtree'])
  })

  it.each<[string, (note) => object, (view) => unknown]>([
    [
      'a setter',
      (note) => ({
        set it(_) {
          note()
        },
      }),
      (view) => (view.it = 1),
    ],
    [
      "a computed's setter",
      (note) => computed({ get: () => 0, set: note }),
      (view) => (view.value = 1),
    ],
    [
      "a custom ref's setter",
      (note) => customRef(() => ({ get: () => 0, set: note })),
      (view) => (view.value = 1),
    ],
    [
      'a constructor',
      (note) =>
        class {
          owner = note()
        },
      (View) => new View(),
    ],
  ])('%s', (_, make, act) => {
    const useForm = defineShared((owner = 'app') => ({ owner }))
    const seen: string[] = []
    const useField = defineShared(() => make(() => seen.push(useForm().owner)))
    act(consume(() => (useForm.provide('subtree'), useField.provide().value)).got)
    expect(seen).toEqual(['subtree'])
  })
})

it("an app-wide scope's computed never captures the subtree that renders it", () => {
  const useForm = defineShared((owner = 'app') => ({ owner }))
  const useWide = defineShared(() => computed(() => useForm().owner))
  const { text } = mountApp({ setup: () => (useForm.provide('subtree'), () => useWide().value) })
  expect(text()).toBe('app')
})

it('a tree that belongs to no app gets the installed registry, and its app', () => {
  const registry = createRegistry()
  stage(registry)
  let seen
  const element = document.createElement('div')
  render(h(using(() => (seen = useRegistry()))), element)
  render(null, element)
  expect(seen).toBe(registry)
})
