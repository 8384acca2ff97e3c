import { flushPromises } from '@vue/test-utils'
import { createPinia, defineStore } from 'pinia'
import { expect, it } from 'vitest'
import { computed, onBeforeUnmount, onScopeDispose, reactive, ref } from 'vue'
import * as full from 'vue-lifetimes'
import { keptSession } from '../../support/boundary'
import { onBothEntries } from '../../support/entries'
import { deferred } from '../../support/env'
import { consume } from '../../support/mount'

onBothEntries(({ defineShared, resetLabel }) => {
  const defineCart = () =>
    defineShared(() => {
      const items = ref<string[]>([])
      return { items, form: reactive({ note: '' }), add: (it: string) => items.value.push(it) }
    }, keptSession)

  it.each([
    ['its own entry', defineShared],
    ['the full entry', full.defineShared],
  ])('an ended run of %s writes to the cart that it had', (_, define) => {
    const [useCart, carts] = [defineCart(), []]
    consume(define(() => void carts.push(useCart()), keptSession))
    full.resetLabel('session')
    carts[1].add('Bob')
    carts[0].add('Ada')
    carts[0].items.value = ['Ada']
    carts[0].form.note = 'Ada'
    expect({ ...useCart().form, items: useCart().items.value }).toEqual({
      note: '',
      items: ['Bob'],
    })
  })

  it('so does an async function of that run, with the view that it took first', async () => {
    const [useCart, response] = [defineCart(), deferred()]
    async function reorder() {
      const { add } = useCart()
      await response.promise
      add('Ada')
    }
    defineShared(() => ({ reorder }), keptSession)().reorder()
    resetLabel('session')
    response.resolve()
    await flushPromises()
    expect(useCart().items.value).toEqual([])
  })

  it('a run that lives on follows the reset, and so does a store that an ended run started', () => {
    const [useCart, pinia] = [defineCart(), createPinia()]
    const countOf = ({ items }) => computed(() => items.value.length)
    const useStore = defineStore('badge', () => ({ count: countOf(useCart()) }))
    const badge = consume(defineShared(() => countOf(useCart()))).got
    consume(defineShared(() => void useStore(pinia), keptSession))
    resetLabel('session')
    useCart().add('tea')
    expect({ run: badge.value, store: useStore(pinia).count }).toEqual({ run: 1, store: 1 })
  })

  it.each([onBeforeUnmount, onScopeDispose])(
    "a run's cleanup reaches its dependency's current run: %#",
    (onEnd) => {
      const useCart = defineCart()
      const useVisit = defineShared(() => {
        const { add } = useCart()
        onEnd(() => add('goodbye'))
      })
      const { unmount } = consume(useVisit)
      useCart.reset()
      unmount()
      expect(useCart().items.value).toEqual(['goodbye'])
    },
  )
})
