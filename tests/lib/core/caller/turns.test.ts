// @vitest-environment node
// Vue runs all requests' watchers together. `tests/compat` runs the same race on other runtimes.
import { expect, it, vi } from 'vitest'
import {
  computed,
  createRenderer,
  getCurrentWatcher,
  h,
  nextTick,
  ref,
  watch,
  watchEffect,
} from 'vue'
import { createRegistry, defineShared, useLifetime, useRegistry } from 'vue-lifetimes'
import { withRegistry } from 'vue-lifetimes/ssr'
import { sleep } from '../../../support/env'
import { nullNodes } from '../../../support/null-nodes.mjs'
import { drawRounds, judge } from '../../../support/race-plans'
import { visit } from '../../../support/race.mjs'

const useName = defineShared(() => ref(''), { destroy: false })
const as = (name: string, work) =>
  withRegistry(createRegistry(), () => ((useName().value = name), work()))

it("among watchers and synchronous flushes, each call gets its own request's state or throws", async () => {
  const [rounds, answers] = [drawRounds(), []]
  for (const plans of rounds) answers.push(await Promise.all(plans.map(visit)))
  judge(rounds, answers, { canSwitch: true })
})

it("a watcher has run by its request's next tick, though another request flushed first", async () => {
  const gate = sleep(5)
  const { render } = createRenderer(nullNodes)
  const alice = as('alice', async () => {
    const [source, seen] = [ref(0), []]
    watch(source, () => seen.push(useName().value))
    await gate
    source.value++
    await nextTick()
    return [...seen]
  })
  await as('bob', async () => (await gate, render(h('p'), {})))
  expect(await alice).toEqual(['alice'])
})

it.each([[['bob']], [['alice', 'bob']]])(
  "a watched computed that calls a handle gets its own request's state, among %j",
  async (names) => {
    const gate = sleep(5)
    const greet = async () => {
      const [greeting, seen] = [ref(''), []]
      const text = computed(() => greeting.value && `${greeting.value} ${useName().value}`)
      watch(text, (value) => seen.push(value))
      await gate
      greeting.value = 'Hello'
      await sleep()
      return seen.join()
    }
    const greetings = await Promise.all(names.map((name) => as(name, greet)))
    expect(greetings).toEqual(names.map((name) => `Hello ${name}`))
  },
)

it("a computed that a component renders gets its own request's state after another's watcher", async () => {
  const [gate, seen] = [sleep(5), []]
  const { render } = createRenderer(nullNodes)
  const writeLater = async (source) => (await gate, source.value++, sleep())
  const alice = as('alice', () => {
    const source = ref(0)
    watch(source, () => {})
    return writeLater(source)
  })
  const bob = as('bob', () => {
    const source = ref(0)
    const name = computed(() => source.value && useName().value)
    render(h({ render: () => void seen.push(name.value) }), {})
    return writeLater(source)
  })
  await Promise.all([alice, bob])
  expect(seen).toEqual([0, 'bob'])
})

it.each(['sync', 'pre'] as const)(
  "a %s watcher that another request wakes never gets that request's state",
  async (flush) => {
    const [setting, seen] = [ref(0), []]
    const note = (who: string) => async () => {
      for (let times = 0; times < 2; times++) {
        try {
          seen.push(`${who} ${useName().value}`)
        } catch {
          seen.push(`${who} refused`)
        }
        await null
      }
    }
    as('alice', () => {
      defineShared(useLifetime)().run(() => watch(setting, note('shared'), { flush }))
      watch(setting, note('plain'), { flush })
    })
    as('bob', () => setting.value++)
    await sleep()
    expect([...new Set(seen)].sort()).toEqual(['plain refused', 'shared alice'])
  },
)

it.each(['sync', 'pre', 'post'] as const)(
  "a %s watcher from registry.run or a view's function stays its request's, whoever writes",
  async (flush) => {
    const [setting, seen] = [ref(0), []]
    const follow = () => watch(setting, () => seen.push(useName().value), { flush })
    const useFollower = defineShared(() => ({ follow }))
    await as('alice', async () => {
      await sleep()
      useFollower().follow()
      useRegistry().run(follow)
    })
    as('bob', () => setting.value++)
    await sleep()
    expect(seen).toEqual(['alice', 'alice'])
  },
)

it("a custom renderer's component updates as its own request, whoever starts the flush", async () => {
  const { render } = createRenderer(nullNodes)
  const [setting, seen] = [ref(0), []]
  for (const name of ['alice', 'bob']) {
    const greeting = computed(() => setting.value && useName().value)
    as(name, () => render(h({ render: () => void seen.push(greeting.value) }), {}))
  }
  await sleep()
  as('eve', () => setting.value++)
  await sleep()
  expect(seen).toEqual([0, 0, 'alice', 'bob'])
})

it("an effect's members can still be replaced and spied on", () => {
  as('alice', () => {
    let effect
    const stop = watchEffect(() => (effect = getCurrentWatcher()))
    const spy = vi.spyOn(effect, 'pause')
    effect.pause()
    expect(spy).toHaveBeenCalledOnce()
    effect.pause = () => 'replaced'
    expect(effect.pause()).toBe('replaced')
    stop()
  })
})
