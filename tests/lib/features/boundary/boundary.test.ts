import { flushPromises } from '@vue/test-utils'
import { describe, expect, it, vi } from 'vitest'
import {
  createSSRApp,
  h,
  KeepAlive,
  nextTick,
  onMounted,
  ref,
  Suspense,
  Teleport,
  Transition,
} from 'vue'
import { renderToString } from 'vue/server-renderer'
import { clearLabel, createRegistry, defineShared } from 'vue-lifetimes'
import {
  beginLogout,
  inBoundary,
  keptSession,
  session,
  showing,
  showingLater,
} from '../../../support/boundary'
import { allowLogs, takeLogs } from '../../../support/console'
import { onBothEntries } from '../../../support/entries'
import { deferred, isDev, thrower } from '../../../support/env'
import { mountApp } from '../../../support/mount'

/** A page that says how often it has been set up. */
function counting(name = 'page') {
  let setups = 0
  return showing(() => {
    const own = ++setups
    return () => `${name} ${own}`
  })
}

onBothEntries(({ clearLabel, defineKeyed, defineShared, LabelBoundary }) => {
  describe('during a logout', () => {
    it('shows the fallback, and afterwards new content', async () => {
      const Page = counting()
      const { text } = mountApp(inBoundary(() => h(Page)))
      const finish = await beginLogout(clearLabel)
      expect(text()).toBe('Wait')
      await finish()
      expect(text()).toBe('page 2')
    })

    it('has unmounted its content by the time that the function is called', async () => {
      const { text } = mountApp(inBoundary(() => 'Ada'))
      let during
      await clearLabel('session', () => (during = text()))
      expect(during).toBe('Wait')
    })

    it('drops cached pages and teleported dialogs', async () => {
      const pages = { a: counting('a'), b: counting('b') }
      const [current, isOpen] = [ref('a'), ref(true)]
      const { text } = mountApp(
        inBoundary(() => [
          h(KeepAlive, () => h(pages[current.value])),
          isOpen.value && h(Teleport, { to: 'body' }, h('dialog', "Ada's dialog")),
        ]),
      )
      current.value = 'b'
      await nextTick()
      expect(document.querySelector('dialog')).not.toBe(null)
      const finish = await beginLogout(clearLabel)
      expect(document.querySelector('dialog')).toBe(null)
      await finish()
      current.value = 'a'
      await nextTick()
      expect(text()).toBe('a 2')
    })

    it('emits clear after the unmount, and again after the function', async () => {
      const log: string[] = []
      const onClear = () => log.push(`clear: ${text()}`)
      const { text } = mountApp(inBoundary(() => 'Ada', { onClear }))
      await clearLabel('other')
      allowLogs("no boundary for 'other'")
      await clearLabel('session', () => log.push('function'))
      expect(log).toEqual(['clear: Wait', 'function', 'clear: Wait'])
    })

    it('stays closed if it is mounted in the middle of one', async () => {
      const finish = await beginLogout(clearLabel)
      const { text } = mountApp(inBoundary(() => 'page'))
      expect(text()).toBe('Wait')
      await finish()
      expect(text()).toBe('page')
    })

    it('stays closed through a second call, as a 401 makes', async () => {
      const Page = counting()
      const { text } = mountApp(inBoundary(() => h(Page)))
      let during
      await clearLabel('session', async () => {
        await clearLabel('session', thrower(new Error('called twice')))
        await flushPromises()
        during = text()
      })
      expect({ during, after: text() }).toEqual({ during: 'Wait', after: 'page 2' })
    })

    it('opens again if the function fails', async () => {
      const { text } = mountApp(inBoundary(() => 'page'))
      await expect(clearLabel('session', thrower(new Error('down')))).rejects.toThrow('down')
      expect(text()).toBe('page')
    })

    it('goes on if a clear listener throws', async () => {
      const error = new Error('no cache')
      const { app, text } = mountApp(inBoundary(() => 'page', { onClear: thrower(error) }))
      app.config.errorHandler = undefined
      await clearLabel('session')
      expect(text()).toBe('page')
      expect(takeLogs().join()).toContain('no cache')
    })

    it('does not loop for a page that logs out as it mounts', async () => {
      const tellServer = vi.fn()
      const Goodbye = showing(() => onMounted(() => clearLabel('session', tellServer)))
      mountApp(inBoundary(() => h(Goodbye)))
      await flushPromises()
      expect(tellServer).toHaveBeenCalledOnce()
    })
  })

  describe('its content', () => {
    it('is in no element of its own, and follows the slot', async () => {
      const word = ref('one')
      const { element } = mountApp({
        render() {
          const shown = word.value
          return h(LabelBoundary, { label: 'session' }, () => h('p', shown))
        },
      })
      word.value = 'two'
      await nextTick()
      expect(element.innerHTML).toBe('<p>two</p>')
    })

    it("never loads the old user's key again, under an async session", async () => {
      let cookie = 'Ada'
      const loads: string[] = []
      const useSession = defineShared(async () => ({ user: ref(await cookie) }), keptSession)
      const useOrders = defineKeyed((user: string) => (loads.push(user), ref(user)), session)
      const Orders = { props: ['user'], setup: (props) => () => useOrders(props.user).value }
      const Layout = {
        async setup() {
          const { user } = await useSession()
          return () => h(Orders, { user: user.value })
        },
      }
      const { text } = mountApp(inBoundary(() => h(Suspense, () => h(Layout))))
      await flushPromises()
      await clearLabel('session', () => (cookie = 'Bob'))
      await flushPromises()
      expect({ loads, shown: text() }).toEqual({ loads: ['Ada', 'Bob'], shown: 'Bob' })
    })

    it('comes back inside a <Suspense> that has resolved', async () => {
      let cookie = 'Ada'
      const useSession = defineShared(async () => ref(await cookie), session)
      const Page = showingLater(async () => {
        const user = await useSession()
        return () => user.value
      })
      const Root = inBoundary(() => h(Page))
      const { text } = mountApp({ render: () => h(Suspense, () => h(Root)) })
      await flushPromises()
      await clearLabel('session', () => (cookie = 'Bob'))
      await flushPromises()
      expect(text()).toBe('Bob')
    })

    it.each(['resolve', 'reject'])(
      'comes back after a 401 under a pending <Suspense>, if the old request should %s',
      async (outcome) => {
        const request = deferred()
        let Page: object = showingLater(() => request.promise.then(() => () => 'Ada'))
        const Root = inBoundary(() => h(Page))
        const { text, errors } = mountApp({ render: () => h(Suspense, () => h(Root)) })
        await clearLabel('session', () => (Page = showing(() => () => 'Log in')))
        request[outcome]()
        await flushPromises()
        allowLogs('is missing template or render function')
        expect({ shown: text(), errors }).toEqual({ shown: 'Log in', errors: [] })
      },
    )

    it('can be the root of a <Transition>', () => {
      const Page = inBoundary(() => h('p'))
      const { element } = mountApp(() => h(Transition, { appear: true }, () => h(Page)))
      expect(element.querySelector('p')!.className).toContain('v-enter-from')
    })

    it('starts each key once, however many there are', async () => {
      let starts = 0
      const useRow = defineKeyed(async (id: number) => (starts++, ref(id)), session)
      const rows = Array.from({ length: 200 }, (_, id) => showing(() => void useRow(() => id)))
      mountApp(inBoundary(() => rows.map((row) => h(row))))
      await flushPromises()
      await clearLabel('session')
      expect(starts).toBe(400)
    })
  })
})

describe('several boundaries', () => {
  it('nest, each for its own label', async () => {
    const [Header, Board] = [counting('header'), counting('board')]
    const Team = inBoundary(() => h(Board), { label: 'team' })
    const { text } = mountApp(inBoundary(() => [h(Header), h(Team)]))
    const finish = await beginLogout(clearLabel, 'team')
    expect(text()).toBe('header 1Wait')
    await clearLabel('session')
    expect(text()).toBe('header 2Wait')
    await finish()
    expect(text()).toBe('header 2board 2')
  })

  it('leave an app with another registry alone', async () => {
    const [registry, Page] = [createRegistry(), counting()]
    const own = mountApp(
      inBoundary(() => h(Page)),
      registry,
    )
    const other = mountApp(
      inBoundary(() => h(Page)),
      createRegistry(),
    )
    await registry.run(() => clearLabel('session'))
    expect({ own: own.text(), other: other.text() }).toEqual({ own: 'page 3', other: 'page 2' })
  })
})

it("a widget's own registry leaves an app with the default one alone", async () => {
  const useTheme = defineShared(() => ({}))
  const Page = counting()
  const { text } = mountApp(inBoundary(() => (useTheme(), h(Page))))
  await createRegistry().run(() => clearLabel('session'))
  expect(text()).toBe('page 1')
})

describe('on a server', () => {
  it("renders its content during another request's logout", async () => {
    const finish = await beginLogout(clearLabel)
    const html = await renderToString(createSSRApp(inBoundary(() => h('p', 'Bob'))))
    await finish()
    expect(html).toContain('<p>Bob</p>')
  })

  it('hydrates, and then follows a logout', async () => {
    const Root = inBoundary(() => [h('p', 'one'), h('input')])
    const element = document.createElement('div')
    element.innerHTML = await renderToString(createSSRApp(Root))
    const rendered = element.querySelector('input')
    const app = createSSRApp(Root)
    app.mount(element)
    expect(element.querySelector('input')).toBe(rendered)
    await clearLabel('session')
    expect(element.textContent).toBe('one')
    expect(element.querySelector('input')).not.toBe(rendered)
    app.unmount()
  })
})

describe.runIf(isDev)('a wrong label', () => {
  it.each([
    [undefined, 'it has no label'],
    [['session'], 'its label is not a string'],
  ])('%j is named at once', (label, cause) => {
    mountApp(inBoundary(() => '', { label }))
    expect(takeLogs()).toEqual([expect.stringContaining(`LabelBoundary: ${cause}`)])
  })

  it('is named by the logout that misses it', async () => {
    mountApp(inBoundary(() => '', { label: 'acount' }))
    expect(takeLogs()).toEqual([])
    await clearLabel('account')
    expect(takeLogs()).toEqual([
      expect.stringContaining("it has the label 'acount', so clearLabel('account') has left"),
    ])
  })

  it('is not suspected of handles that load later, or of a similar label in use', async () => {
    mountApp(inBoundary(() => '', { label: 'editor' }))
    await clearLabel('editor')
    await clearLabel('session')
    defineShared(() => ({}), { labels: ['editor', 'editors'] })
    await clearLabel('editors')
    allowLogs('names a label that no handle declares')
    expect(takeLogs()).toEqual([])
  })
})
