import { flushPromises } from '@vue/test-utils'
import { describe, expect, it } from 'vitest'
import {
  computed,
  effectScope,
  h,
  nextTick,
  onBeforeUnmount,
  onUnmounted,
  reactive,
  ref,
  Suspense,
  withAsyncContext,
} from 'vue'
import { clearLabel, defineShared } from 'vue-lifetimes'
import { createPersistence, persist } from 'vue-lifetimes/persist'
import { inBoundary, keptSession, showing } from '../../../support/boundary'
import { allowLogs, takeLogs } from '../../../support/console'
import { onBothEntries } from '../../../support/entries'
import { deferred, isDev } from '../../../support/env'
import { mountApp } from '../../../support/mount'
import { memory } from '../../../support/storage'

onBothEntries(({ clearLabel, defineKeyed, defineShared }) => {
  const defineCart = () =>
    defineShared(() => {
      const items = ref<string[]>([])
      return { items, form: reactive({ note: '' }), add: (it: string) => items.value.push(it) }
    }, keptSession)

  describe("what Ada's page writes late", () => {
    it.each([
      ['a ref', (cart) => (cart.items.value = ['Ada'])],
      ['a function', (cart) => cart.add('Ada')],
      ['a reactive member', (cart) => (cart.form.note = 'Ada')],
    ])('through %s does not reach Bob', async (_, write) => {
      const useCart = defineCart()
      const carts = []
      const Page = showing(() => {
        const cart = useCart()
        carts.push(cart)
        return () => `${cart.items.value}${cart.form.note}`
      })
      const { text } = mountApp(inBoundary(() => h(Page)))
      await clearLabel('session')
      carts[1].add('Bob')
      write(carts[0])
      allowLogs('a write right after clearLabel')
      await nextTick()
      expect(text()).toBe('Bob')
    })

    it.each([
      ['a plain key', 'inbox'],
      ['a getter', () => 'inbox'],
    ])('through the view of %s does not reach Bob', async (_, key) => {
      const useList = defineKeyed((name: string) => ({ title: ref(name) }), keptSession)
      const lists = []
      const Page = showing(() => void lists.push(useList(key)))
      mountApp(inBoundary(() => h(Page)))
      await clearLabel('session')
      lists[0].title.value = 'Ada'
      allowLogs('a write right after clearLabel')
      expect(lists[1].title.value).toBe('inbox')
    })

    it('does not reach Bob from a page that she had left, or from an inner boundary', async () => {
      const useCart = defineCart()
      const [carts, page] = [[], ref(1)]
      const Page = showing(() => void carts.push(useCart()))
      const Inner = inBoundary(() => h(Page), { label: 'team' })
      mountApp(inBoundary(() => [h(Page, { key: page.value }), h(Inner)]))
      page.value++
      await nextTick()
      const adas = carts.splice(0)
      await clearLabel('session')
      for (const cart of adas) cart.add('Ada')
      allowLogs('a write right after clearLabel')
      expect({ pages: adas.length, items: useCart().items.value }).toEqual({ pages: 3, items: [] })
    })

    it('still reaches a scope without the label', async () => {
      const useToast = defineShared(() => ref(''), { destroy: false })
      const toasts = []
      const Page = showing(() => void toasts.push(useToast()))
      mountApp(inBoundary(() => h(Page)))
      await clearLabel('session')
      toasts[0].value = 'Saved'
      expect(toasts[1].value).toBe('Saved')
    })
  })

  it('a page that calls the handle as it leaves gets the old token, and leaves it for the logout', async () => {
    const useToken = defineShared(() => ref(''), keptSession)
    const sent: unknown[] = []
    const Page = showing(() => onUnmounted(() => sent.push(useToken().value)))
    mountApp(inBoundary(() => h(Page)))
    useToken().value = 'Ada'
    await clearLabel('session', () => sent.push(useToken.peek()?.value))
    expect(sent).toEqual(['Ada', 'Ada'])
  })

  it('an async setup that goes on after the logout starts nothing, and reports nothing', async () => {
    const response = deferred<string>()
    const loads: string[] = []
    const useOrders = defineKeyed((user: string) => void loads.push(user), keptSession)
    const isShown = ref(true)
    const Page = {
      // What the compiler makes of an `await` in <script setup>.
      async setup() {
        const [awaited, restore] = withAsyncContext(() => response.promise)
        const user = await awaited
        restore()
        useOrders(user)
        return () => ''
      },
    }
    const { errors } = mountApp(inBoundary(() => isShown.value && h(Suspense, () => h(Page))))
    await clearLabel('session', () => (isShown.value = false))
    response.resolve('Ada')
    await flushPromises()
    expect({ loads, errors }).toEqual({ loads: [], errors: [] })
  })

  describe('what outlives the page that first used it follows the next user', () => {
    it.each([
      ['a computed', (useCart) => computed(() => useCart().items.value.join())],
      [
        'a computed of the view',
        (useCart) => {
          const cart = computed(() => useCart())
          return computed(() => cart.value.items.value.join())
        },
      ],
      [
        'a detached effect scope',
        (useCart) => {
          let cart
          return {
            get value() {
              return (cart ??= effectScope(true).run(useCart)).items.value.join()
            },
          }
        },
      ],
    ])('%s', async (_, make) => {
      const useCart = defineCart()
      useCart().add('Ada')
      const items = make(useCart)
      const Page = showing(() => (items.value, () => items.value))
      const { text } = mountApp(inBoundary(() => h(Page)))
      expect(text()).toBe('Ada')
      await clearLabel('session')
      useCart().add('Bob')
      await nextTick()
      expect(text()).toBe('Bob')
    })
  })

  it('the content follows an ordinary reset', async () => {
    const useCart = defineCart()
    const Page = showing(() => {
      const { items } = useCart()
      return () => items.value
    })
    const { text } = mountApp(inBoundary(() => h(Page)))
    useCart().add('tea')
    await nextTick(useCart.reset)
    useCart().add('coffee')
    await nextTick()
    expect(text()).toBe('coffee')
  })
})

it.each([onBeforeUnmount, onUnmounted])(
  'a page that saves as it leaves stores nothing: %#',
  async (hook) => {
    const storage = memory()
    const useDraft = defineShared(() => {
      const draft = ref('')
      return { draft, ...persist('draft', draft) }
    }, keptSession)
    let saves = 0
    const Editor = showing(() => {
      const { draft } = useDraft()
      hook(() => {
        saves++
        useDraft().draft.value = draft.value = 'Ada'
      })
      return () => draft.value
    })
    const { text } = mountApp(
      inBoundary(() => h(Editor)),
      createPersistence({ storage }),
    )
    await clearLabel('session', () => useDraft().flush())
    await useDraft().flush()
    expect({ saves, shown: text() }).toEqual({ saves: 1, shown: '' })
    expect([...storage.texts.values()].join()).not.toContain('Ada')
  },
)

it.runIf(isDev)("warns when Bob's page uses a view that Ada's page has handed on", async () => {
  const useCart = defineShared(() => ({ items: ref([]) }), keptSession)
  let kept
  const Page = showing(() => void (kept ??= useCart()).items.value)
  mountApp(inBoundary(() => h(Page)))
  await clearLabel('session')
  expect(takeLogs()).toEqual([
    expect.stringMatching(/a view was used after its page had left.*late-writes.test/),
  ])
})
