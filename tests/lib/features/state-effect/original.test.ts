// The same programs on vue-use-state-effect 0.1.4 and on the drop-in.
import { describe, expect, it as test } from 'vitest'
import { h, inject, provide, ref, version } from 'vue'
import { useStateEffect as ours } from 'vue-lifetimes'
import { useStateEffect as original } from 'vue-use-state-effect/lib/index.es.js'
import { takeLogs } from '../../../support/console'
import { consume, mountApp } from '../../../support/mount'

// The original calls a private method that Vue 3.6 no longer has.
const it = test.runIf(version.startsWith('3.5.'))

const counter = () => ({ count: ref(0) })
const label = { destroyLabels: ['Fresh'], props: { stateEffectDestroyLabel: 'Fresh' } }

/** What a second component finds after the first has counted and gone. */
function countAfterLeaving(use) {
  const first = consume(use)
  first.got.state.count.value++
  first.unmount()
  return consume(use).got.state.count.value
}

const same = {
  ...Object.fromEntries(
    [undefined, null, false, true, 'custom'].map((destroy) => [
      `destroy: ${destroy}`,
      (useStateEffect) => countAfterLeaving(useStateEffect(counter, { destroy })),
    ]),
  ),
  'a config of null, or with an empty name': (useStateEffect) =>
    [null, { name: '' }].map((config) => Object.keys(consume(useStateEffect(counter, config)).got)),
  'a composable that returns nothing': (useStateEffect) =>
    [undefined, null].map((nothing) => {
      const {
        state: { missing },
      } = consume(useStateEffect(() => nothing)).got
      return missing
    }),
  'a default parameter': (useStateEffect) =>
    consume(useStateEffect((start = 3) => ({ start }))).got.state.start,
  'addons from one component, and a label from another': (useStateEffect) => {
    const use = useStateEffect(({ addons }) => ({ start: addons.start }), { destroy: 'custom' })
    consume(() => use({ addons: { start: 5 } }))
    return consume(() => use(label)).got.state.start
  },
  'provide in the composable': (useStateEffect) => {
    const use = useStateEffect(() => (provide('who', ref('composable')), {}))
    const Child = {
      setup: () =>
        (
          (who) => () =>
            who.value
        )(inject('who')),
    }
    return mountApp({ setup: () => (use(), () => h(Child)) }).text()
  },
}

/** The original warns of options without a label. */
function onOriginal(program) {
  const result = program(original)
  takeLogs()
  return result
}

it.each(Object.entries(same))('%s gives the same result', (_, program) => {
  const before = onOriginal(program)
  expect(program(ours)).toEqual(before)
})

describe("the manual's table", () => {
  it.each<[string, (useStateEffect) => unknown, unknown, unknown]>([
    [
      'destroy: true waits for the last consumer',
      (useStateEffect) =>
        ((use) => (consume(use), countAfterLeaving(use)))(
          useStateEffect(counter, { destroy: true }),
        ),
      0,
      1,
    ],
    [
      'a label takes effect before the call returns',
      (useStateEffect) => {
        const use = useStateEffect(counter, { destroy: 'custom' })
        consume(use).got.state.count.value++
        return consume(() => use(label)).got.state.count.value
      },
      1,
      0,
    ],
    [
      'the view has no marks',
      (useStateEffect) => Object.keys(consume(useStateEffect(counter)).got.state),
      ['_syg', '_uid', 'count'],
      ['count'],
    ],
    [
      'a call outside a component works',
      (useStateEffect) => 'state' in useStateEffect(counter)(),
      false,
      true,
    ],
    [
      'members are not the originals',
      (useStateEffect) =>
        ((count) => consume(useStateEffect(() => ({ count }))).got.state.count === count)(ref(0)),
      true,
      false,
    ],
  ])('%s', (_, program, before, now) => {
    expect([onOriginal(program), program(ours)]).toEqual([before, now])
  })
})
