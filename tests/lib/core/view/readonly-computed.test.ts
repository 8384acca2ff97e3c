import { expect, it } from 'vitest'
import { computed, nextTick, reactive, readonly, ref, shallowReadonly, unref, type Ref } from 'vue'
import { defineShared as defineFull } from 'vue-lifetimes'
import { createTestRegistry } from 'vue-lifetimes/testing'
import { onBothEntries } from '../../../support/entries'
import { consume } from '../../../support/mount'

onBothEntries(({ defineShared }) => {
  const fromOtherHandle = (total: Ref) => defineShared(() => ({ total }))().total

  it.each<[string, (total: Ref) => object]>([
    ['a member', (total) => ({ total: readonly(total) })],
    ['a shallow member', (total) => ({ total: shallowReadonly(total) })],
    ['the whole result', (total) => readonly(total)],
    ['a part of reactive state', (total) => reactive({ total: readonly(total) })],
    ["another handle's member", (total) => ({ total: readonly(fromOtherHandle(total)) })],
  ])('takes a readonly computed as %s, and Vue does not warn', async (_, wrap) => {
    const count = ref(1)
    const useCart = defineShared(() => wrap(computed(() => count.value * 2)))
    const { text } = consume(useCart, (cart) => unref('total' in cart ? cart.total : cart))
    expect(text()).toBe('2')
    useCart.reset()
    count.value++
    await nextTick()
    expect(text()).toBe('4')
  })
})

it('lets a test give a readonly computed its value', () => {
  const useCart = defineFull(() => ({ total: readonly(computed(() => 0)) }))
  const registry = createTestRegistry({ initialState: [[useCart, { total: 7 }]] })
  expect(consume(useCart).got.total.value).toBe(7)
  registry.dispose()
})
