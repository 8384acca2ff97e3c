import { kit } from './backend'
import { createPinia, defineStore } from 'pinia'
import { describe, expect, it, onTestFinished } from 'vitest'
import { h, ref } from 'vue'
import * as full from 'vue-lifetimes'
import { devtools } from 'vue-lifetimes/devtools'
import * as lite from 'vue-lifetimes/lite'
import { createPersistence } from 'vue-lifetimes/persist'
import { labelStores } from 'vue-lifetimes/pinia'
import { beginLogout, inBoundary, keptSession, session } from '../support/boundary'
import { allowLogs } from '../support/console'
import { isDev } from '../support/env'
import { using } from '../support/mount'
import { memory, storing } from '../support/storage'
import { inspect, listen } from './inspect'

const HAS_LABEL = 'has the label'

describe.runIf(isDev).each([
  ['full', full],
  ['lite', lite as unknown as typeof full],
])('a logout of the %s entry', (_, { clearLabel, defineKeyed, defineShared, resetLabel }) => {
  function shared(name: string, options = {}, setup = (): unknown => 0) {
    const use = defineShared(() => (setup(), { count: ref(0) }), { name, ...options })
    onTestFinished(() => use.dispose())
    return use
  }

  it('gives each scope that it ended its true reason', async () => {
    const [panel, id] = [await inspect(), ref(1)]
    const useOrder = defineKeyed((id: number) => ref(id), { ...session, name: 'order' })
    const [useKept, useFormat] = [shared('kept', keptSession), shared('format')]
    const useDraft = shared('draft', {}, useFormat)
    const Page = using(() => [useOrder(id.value), useDraft()], 'Page')
    await panel.add(inBoundary(() => h(Page)))
    useKept()
    await clearLabel('session', () => id.value++)
    expect((await panel.details('Logouts')).ended).toEqual({
      'order(1)': HAS_LABEL,
      kept: HAS_LABEL,
      draft: 'its last consumer, <Page>, left when the boundary unmounted it',
      format: 'its last consumer, draft, ended with the logout',
    })
    const history = await panel.history()
    expect(history).toContain('dispose order(1) · logout: clearLabel("session") ended it')
    expect(history.join()).not.toContain('unused')
  })

  it('lists the scopes, components and Pinia stores that it left', async () => {
    const panel = await inspect([devtools, full.createRegistry(), createPinia().use(labelStores)])
    const useUser = shared('user', session)
    const [useTheme, useGreeting] = [shared('theme'), shared('greeting', {}, useUser)]
    const useCart = defineStore('cart', () => ({ items: ref([]) }), session)
    const useRecent = defineStore('recent', () => ({ items: ref([]) }))
    await panel.add(using(() => [useTheme(), useGreeting()], 'Footer'))
    await panel.add(using(useUser, 'Header'))
    const Page = using(() => [useUser(), useCart(), useRecent()], 'Page')
    await panel.add(inBoundary(() => h(Page)))
    await clearLabel('session')
    const { logout, ...report } = await panel.details('Logouts')
    expect(report).toEqual({
      ended: { user: HAS_LABEL, 'Pinia store "cart"': HAS_LABEL },
      'left: Scopes': { greeting: 'uses user', theme: 'lacks the label' },
      'left: Components outside the boundary': { '<Header>': 'holds user' },
      'left: Pinia stores': { 'Pinia store "recent"': 'lacks the label' },
    })
    expect(Object.keys(report['left: Scopes'])).toEqual(['greeting', 'theme'])
    expect(logout).toEqual({
      'called by': expect.stringContaining('logout.test.ts'),
      note: expect.stringContaining('cannot see everything'),
    })
  })

  it('names the components that stayed in an app without a boundary', async () => {
    const panel = await inspect()
    const useUser = shared('user', session)
    const useAvatar = defineKeyed((id: number) => ref(id), { name: 'avatar' })
    useUser().count.value = 7
    await panel.add(using(() => useAvatar(useUser().count), 'Header'))
    await panel.add(using(shared('greeting', {}, useUser), 'Footer'))
    await clearLabel('session')
    allowLogs('has no boundary')
    expect(await panel.details('Logouts')).toEqual({
      ended: {
        user: HAS_LABEL,
        'avatar(7)': 'its last consumer, <Header>, stopped using this key during the logout',
      },
      'left: Scopes': { greeting: 'uses user' },
      'left: Components that stayed mounted': { '<Header>': 'holds user, holds avatar' },
      logout: expect.anything(),
    })
  })

  it('has not left what another label ended meanwhile', async () => {
    const panel = await inspect()
    const useTabs = shared('tabs', { destroy: false, labels: ['workspace'] })
    const Board = using(shared('board'), 'Board')
    const isOpen = ref(true)
    await panel.add(inBoundary(() => isOpen.value && h(Board), { label: 'workspace' }))
    await panel.add(inBoundary(() => null))
    useTabs()
    await clearLabel('session', () => clearLabel('workspace', () => (isOpen.value = false)))
    const [, outer] = (await panel.node('Logouts')).children
    expect(await panel.details(outer)).toEqual({
      ended: {
        tabs: 'clearLabel("workspace") ended it, during the logout',
        board: 'its last consumer, <Board>, left when the boundary unmounted it',
      },
      logout: expect.anything(),
    })
  })

  it('says so while it is under way, and then is on the timeline', async () => {
    const panel = await inspect()
    kit.ctx.state.timelineLayersState[panel.id()] = true
    const sent = listen('sendTimelineEventToClient', panel.id())
    const Page = using(shared('user', session))
    await panel.add(inBoundary(() => h(Page)))
    const finish = await beginLogout(clearLabel)
    expect((await panel.details('Logouts')).logout.note).toBe('It is still under way.')
    await finish()
    expect(sent.at(-1)!.event).toMatchObject({
      title: 'logout "session"',
      data: { ended: ['user: has the label'], left: {} },
    })
  })

  it('is not what resetLabel does', async () => {
    const panel = await inspect()
    await panel.add(using(shared('filters', session)))
    resetLabel('session')
    expect(await panel.node('Logouts')).toBeUndefined()
    expect((await panel.history())[0]).toMatch(/^reset filters · label "session"/)
  })
})

describe.runIf(isDev)('a logout', () => {
  const { clearLabel, defineKeyed, defineShared, onReset, useLifetime } = full

  it('names the source of each cascade, and without a boundary the components that stayed', async () => {
    const panel = await inspect()
    const follower = (name: string, source) =>
      defineShared(() => (onReset(source(), useLifetime().reset), { count: ref(0) }), { name })
    const useUser = defineShared(() => ({ name: ref('') }), { ...session, name: 'user' })
    await panel.add(using(follower('checkout', follower('cart', useUser)), 'Page'))
    await clearLabel('session')
    expect(await panel.details('Logouts')).toEqual({
      ended: { user: HAS_LABEL, cart: 'a cascade from user', checkout: 'a cascade from cart' },
      'left: Components that stayed mounted': { '<Page>': 'holds checkout' },
      logout: expect.anything(),
    })
    expect(Object.values((await panel.details('cart')).resets)).toEqual(['a cascade from user'])
  })

  it('tells a key that was given up from one that maxUnused ended', async () => {
    const panel = await inspect()
    const useUser = defineShared(() => ({ id: ref(0) }), { ...session, name: 'user' })
    const useAvatar = defineKeyed((id: number) => ref(id), { name: 'avatar' })
    const usePhoto = defineKeyed((id: number) => ref(id), { name: 'photo', maxUnused: 1 })
    usePhoto.acquire(9).release()
    useUser().id.value = 7
    await panel.add(using(() => [useAvatar(useUser().id), usePhoto(useUser().id)], 'Header'))
    await clearLabel('session')
    const report = await panel.details('Logouts')
    expect(report.ended).toEqual({
      user: HAS_LABEL,
      'avatar(7)': 'its last consumer, <Header>, stopped using this key during the logout',
      'photo(9)': 'it was an unused key beyond maxUnused, during the logout',
    })
    expect(Object.keys(report['left: Scopes'])).toEqual(['photo(7)'])
  })

  it("of lite leaves the full entry's scopes, though they have the label", async () => {
    const panel = await inspect()
    defineShared(() => ref(0), { ...keptSession, name: 'user' })()
    await panel.add(inBoundary(() => null))
    await lite.clearLabel('session')
    allowLogs('has left it standing')
    expect((await panel.details('Logouts'))['left: Scopes']).toEqual({
      user: 'has the label, but this clearLabel cannot reach it',
    })
  })

  it('does not say that a Pinia store lacks the label, if it may have it', async () => {
    const pinia = createPinia()
    const panel = await inspect([devtools, full.createRegistry(), pinia])
    defineStore('cart', () => ({ items: ref([]) }), session)()
    pinia.state.value.sent = { items: [] }
    await clearLabel('session')
    expect((await panel.details('Logouts'))['left: Pinia stores']).toEqual({
      'Pinia store "cart"': 'lacks the label or the plugin labelStores',
      'Pinia store "sent"': 'has state, but is not in use',
    })
  })

  it('leaves the stored value of a scope that only lost its consumer, or that runs later', async () => {
    const persistence = createPersistence({ storage: memory() })
    const panel = await inspect([devtools, full.createRegistry(), persistence])
    const [useDraft, useToken] = [storing('draft', () => ''), storing('token', () => '', session)]
    const Page = using(() => [useDraft(), useToken()])
    await panel.add(inBoundary(() => h(Page)))
    await clearLabel('session')
    storing('later', () => '')()
    expect((await panel.details('Logouts'))['left: Stored values']).toEqual({
      draft: 'stored as "draft"',
      later: 'stored as "later"',
    })
  })
})
