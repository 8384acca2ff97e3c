// A browser with several tabs, in which the test decides when a write, a message or an answer comes.
// Like a real one it runs one task of one tab at a time, and the globals are that tab's.
import { vi } from 'vitest'
import { createApp, type App, type Component } from 'vue'
import { createRegistry } from 'vue-lifetimes'
import { createPersistence, type PersistenceOptions } from 'vue-lifetimes/persist'
import { litePage } from '../../lib/core/lifetime/lite-page'

type Texts = Map<string, string>

/** Within each of a tab's lanes, things come in order. */
export const LANES = ['localStorage', 'messages', 'database'] as const
export type Lane = (typeof LANES)[number]

const sizeOf = (texts: Texts) => [...texts].flat().join('').length

function change(texts: Texts, key: string | null, text?: string) {
  if (key === null) texts.clear()
  else if (text === undefined) texts.delete(key)
  else texts.set(key, text)
}

const webStorage = (texts: Texts, write: (key: string | null, text?: string) => void) => ({
  get length() {
    return texts.size
  },
  key: (at: number) => [...texts.keys()][at] ?? null,
  getItem: (key: string) => texts.get(key) ?? null,
  setItem: (key: string, text: string) => void (texts.get(key) === text || write(key, text)),
  removeItem: (key: string) => void (texts.has(key) && write(key)),
  clear: () => write(null),
})

export class Browser {
  now = 1_800_000_000_000
  /** Counts the tasks of all tabs. */
  tick = 0
  /** What `localStorage` really holds. Each tab reads a copy. */
  readonly local: Texts = new Map()
  readonly database: Texts = new Map()
  readonly tabs = new Set<Tab>()
  readonly apps: App[] = []
  quota = Infinity
  current!: Tab
  onQueued: (tab: Tab, lane: Lane) => void = () => {}
  /** A storage that the tabs share is about to change. */
  onChange: (key: string, from?: string, to?: string) => void = () => {}
  onError = (error: unknown): void => console.error(error)
  private readonly realNow = Date.now

  constructor() {
    // Vue's first app starts a timer, which belongs to no tab.
    createApp({})
    Date.now = () => this.now
    vi.stubGlobal('setTimeout', (task: () => void, ms = 0) => {
      const timer = { task, at: this.now + ms }
      this.current.timers.add(timer)
      return timer
    })
    vi.stubGlobal('clearTimeout', (timer) => this.current.timers.delete(timer))
  }

  close() {
    this.onChange = this.onQueued = this.onError = () => {}
    // All tabs share one real page, whose lists would keep every app of a long simulation.
    for (const app of this.apps) app.unmount()
    const page = litePage()
    page.clearings?.clear()
    Date.now = this.realNow
    vi.unstubAllGlobals()
  }

  get awake() {
    return [...this.tabs].filter((tab) => !tab.isFrozen)
  }

  /** From now on, `localStorage` has room for nothing more. */
  fill() {
    this.quota = sizeOf(this.local)
  }

  /** Everything comes that is on its way to a tab that is awake. */
  async deliver() {
    const isWaiting = (tab: Tab) => LANES.some((lane) => tab.lanes[lane].length)
    for (let round = 0; this.awake.some(isWaiting); round++) {
      if (round > 200) throw new Error('The tabs never come to rest.')
      for (const tab of this.awake) for (const lane of LANES) await tab.receive(lane)
    }
  }

  async wait(ms: number) {
    const end = this.now + ms
    for (;;) {
      const timers = this.awake.flatMap((tab) => [...tab.timers].map((timer) => ({ tab, timer })))
      const [next] = timers.sort((a, b) => a.timer.at - b.timer.at)
      if (!next || next.timer.at > end) break
      this.now = Math.max(this.now, next.timer.at)
      next.tab.timers.delete(next.timer)
      await next.tab.run(next.timer.task)
    }
    this.now = end
  }

  /** Time passes, and nothing takes longer than a second to come. */
  async pass(ms: number) {
    for (let left = ms; left > 0; left -= 1000) {
      await this.deliver()
      await this.wait(Math.min(left, 1000))
    }
    await this.deliver()
  }

  settle() {
    return this.pass(15_000)
  }
}

interface Delivery {
  sentAt: number
  key?: string | null
  arrive(): void
}

/** One load of a page. A reload is another `Tab` with the same `session`. */
export class Tab {
  readonly registry = createRegistry()
  readonly lanes: Record<Lane, Delivery[]> = { localStorage: [], messages: [], database: [] }
  readonly timers = new Set<{ task(): void; at: number }>()
  readonly localStorage: ReturnType<typeof webStorage>
  readonly sessionStorage: ReturnType<typeof webStorage>
  /** What the database last answered for each key. */
  readonly lastRead = new Map<string, string | undefined>()
  isFrozen = false
  /** Whether messages and `storage` events are lost. Its copy of the storage still changes. */
  isDeaf = false
  /** The tick of the latest task that it has had any news of. */
  heardOf: number
  private readonly copy: Texts
  private readonly wroteAt = new Map<string, number>()
  private readonly listeners: [string, (event: object) => void][] = []
  private channel: { onmessage?(event: object): void } = {}

  constructor(
    readonly browser: Browser,
    readonly session: Texts = new Map(),
  ) {
    this.copy = new Map(browser.local)
    this.heardOf = browser.tick
    this.localStorage = webStorage(this.copy, (key, text) => this.writeLocal(key, text))
    this.sessionStorage = webStorage(session, (key, text) => change(session, key, text))
    browser.tabs.add(this)
  }

  /** Installs the plugin in an app of this tab. */
  start(options: PersistenceOptions, root: Component = { render: () => null }) {
    const { browser } = this
    const channel = {
      postMessage: (data: unknown) =>
        this.broadcast('messages', (tab) => tab.isDeaf || tab.channel.onmessage?.({ data })),
    }
    this.channel = channel as object
    vi.stubGlobal('localStorage', this.localStorage)
    vi.stubGlobal('sessionStorage', this.sessionStorage)
    vi.stubGlobal('BroadcastChannel', function () {
      return channel
    })
    return this.run(() => {
      const app = createApp(root)
      browser.apps.push(app)
      app.config.errorHandler = (error) => browser.onError(error)
      app.use(this.registry).use(createPersistence(options)).mount(document.createElement('div'))
    })
  }

  /** Runs a task and all its microtasks. It does not await what the task returns. */
  async run(task: () => unknown) {
    const { browser } = this
    browser.current = this
    browser.tick++
    vi.stubGlobal('addEventListener', (type, listener) => this.listeners.push([type, listener]))
    this.registry.run(task)
    await new Promise((resolve) => setImmediate(resolve))
  }

  fire(type: string, event = {}) {
    return this.run(() => this.dispatch(type, event))
  }

  async leave() {
    await this.fire('pagehide')
    this.browser.tabs.delete(this)
  }

  /** The next thing in a lane comes. */
  async receive(lane: Lane) {
    const delivery = this.lanes[lane].shift()
    if (!delivery) return
    if (lane !== 'database') this.heardOf = Math.max(this.heardOf, delivery.sentAt)
    await this.run(delivery.arrive)
  }

  async receiveAll(lane: Lane) {
    while (this.lanes[lane].length) await this.receive(lane)
  }

  /** An asynchronous storage that all tabs share, such as IndexedDB. */
  database({ hasKeys }: { hasKeys: boolean }) {
    const { database } = this.browser
    const ask = <T>(work: () => T) =>
      new Promise<T>((resolve) => this.queue('database', () => resolve(work())))
    const write = (key: string, text?: string) =>
      ask(() => {
        this.browser.onChange(key, database.get(key), text)
        change(database, key, text)
      })
    return {
      getItem: (key: string) => ask(() => this.lastRead.set(key, database.get(key)).get(key)),
      setItem: write,
      removeItem: (key: string) => write(key),
      ...(hasKeys && { keys: () => ask(() => [...database.keys()]) }),
    }
  }

  private dispatch(type: string, event: object) {
    for (const [wanted, listener] of this.listeners) if (wanted === type) listener(event)
  }

  private writeLocal(key: string | null, text?: string) {
    const { local, quota, tick } = this.browser
    if (key && text && sizeOf(new Map(local).set(key, text)) > Math.max(quota, sizeOf(local))) {
      throw new DOMException('The storage is full.', 'QuotaExceededError')
    }
    if (key) this.browser.onChange(key, local.get(key), text)
    for (const texts of [local, this.copy]) change(texts, key, text)
    // As in Chromium, a tab's own write outranks the earlier ones that have yet to reach it.
    for (const it of this.lanes.localStorage) {
      if (key === null || it.key === key) it.arrive = () => {}
    }
    const arrive = (tab: Tab) => {
      const kept = [...tab.copy].filter(([it]) => key === null && tab.wroteAt.get(it)! > tick)
      change(tab.copy, key, text)
      for (const [it, own] of kept) tab.copy.set(it, own)
      if (!tab.isDeaf) tab.dispatch('storage', { key })
    }
    if (key) this.wroteAt.set(key, tick)
    this.broadcast('localStorage', arrive, key)
  }

  private broadcast(lane: Lane, arrive: (tab: Tab) => void, key?: string | null) {
    for (const tab of this.browser.tabs) if (tab !== this) tab.queue(lane, () => arrive(tab), key)
  }

  private queue(lane: Lane, arrive: () => void, key?: string | null) {
    this.lanes[lane].push({ sentAt: this.browser.tick, key, arrive })
    this.browser.onQueued(this, lane)
  }
}
