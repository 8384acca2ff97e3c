// Knows whose each value is, and checks two promises:
// 1. No tab gets a logged-out user's data.
// 2. The next user's data is never erased.
import type { Browser, Tab } from '../../support/tabs'
import type { World } from '../world'
import { KEYS, type Key } from './plans'
import type { Shop } from './shop'

/** Ticks of the browser. What a tab types before it has news of `at` is the old user's. */
export interface Logout {
  at: number
  /** The tick by which its tab had written all that tells of it. */
  writtenAt: number
}

interface Typed {
  key: Key
  shop: Shop
  heardOf: number
}

const valueIn = (text = '') => text.match(/\(\d+\)/)?.[0]

const timeIn = (record = '') => Number(record.match(/^{"at":(\d+)/)?.[1])

export class Ledger {
  readonly logouts: Logout[] = []
  /** For each key, the last value that the storage has to keep. */
  readonly owed = new Map<Key, string>()
  private readonly excused = new Set<string>()
  /** A logout whose record was overwritten. A page that loads then goes through it once more. */
  private overwritten?: Logout
  private readonly typed = new Map<string, Typed>()

  constructor(
    private readonly world: World,
    private readonly browser: Browser,
    /** The key that a logout reaches only by a cascade. */
    private readonly cascading?: Key,
  ) {}

  newValue(shop: Shop, key: Key) {
    const value = `(${this.typed.size + 1})`
    this.typed.set(value, { key, shop, heardOf: shop.tab.heardOf })
    // The limit in `checkChange`: the tab that overwrote the record may go on typing.
    if (this.isRecordLost && this.isLoggedOut(value)) this.excused.add(value)
    return value
  }

  owe(key: Key, value: string) {
    // A limit: another tab's cascade may still be waiting for a slow storage.
    const { tab } = this.typed.get(value)!.shop
    const isBusy = [...this.browser.tabs].some((it) => it !== tab && it.lanes.database.length)
    if (key === this.cascading && isBusy && this.logouts.length) this.owed.delete(key)
    else if (!this.isRecordLost) this.owed.set(key, value)
  }

  private get isRecordLost() {
    return !!this.overwritten && this.overwritten === this.logouts.at(-1)
  }

  /** Whether the logout has reached the tab's copy of `localStorage`. */
  hasReached(tab: Tab, { writtenAt }: Logout) {
    return !tab.lanes.localStorage.some((it) => it.sentAt <= writtenAt)
  }

  private logoutsSince(value: string | undefined) {
    const typed = this.typed.get(value!)
    return typed && typed.key !== 'theme' ? this.logouts.filter((it) => it.at > typed.heardOf) : []
  }

  private isLoggedOut(value: string | undefined) {
    return this.logoutsSince(value).length > 0
  }

  private isCurrent(value: string | undefined) {
    return !!value && !this.isLoggedOut(value)
  }

  /** A limit: a page that is left takes its cascade with it, and `followTabs: false` misses it. */
  excuseCascade() {
    this.excuse((key) => key === this.cascading)
  }

  loseRecord() {
    this.excuse(() => true)
    this.owed.clear()
    this.overwritten = this.logouts.at(-1)
  }

  private excuse(isReached: (key: Key) => boolean) {
    for (const [value, { key }] of this.typed) {
      if (isReached(key) && this.isLoggedOut(value)) this.excused.add(value)
    }
  }

  private isLeak(value: string | undefined) {
    return this.isLoggedOut(value) && !this.excused.has(value!)
  }

  /** A run has got a value. */
  checkValue(shop: Shop, key: Key, value: string) {
    // A limit: no generation hides an entry without the label, until the cascade removes it.
    if (key === this.cascading || this.excused.has(value)) return
    if (this.logoutsSince(value).some((it) => this.hasReached(shop.tab, it))) {
      this.world.fault(`1: ${shop.name} gets the old user's ${key} ${value}`)
    }
  }

  checkChange(name: string, key: string, from?: string, to?: string) {
    const [before, after] = [valueIn(from), valueIn(to)]
    // A limit: behind a `clear()`, a tab may write its record over a newer one that is on its way.
    if (timeIn(to) < timeIn(from)) this.loseRecord()
    if (!KEYS.includes(key as Key)) return
    this.world.note(`${name} ${to ? `stores ${key} ${after ?? 'empty'}` : `removes ${key}`}`)
    if (!this.isCurrent(before) || this.isCurrent(after)) return
    if (this.owed.get(key as Key) !== before) return
    // Two limits: a tab that has no news of the logout may write over the entry, and a slow storage
    // may take the next user's write between another tab's read and its removal.
    const { lastRead, lanes } = this.browser.current
    const isBetween = lastRead.has(key) && lastRead.get(key) !== from
    // A third: a cascade's removal cannot wait for the lag if its tab writes or leaves.
    const isHurried = key === this.cascading && lanes.localStorage.some((it) => it.key === key)
    if (after || isBetween || isHurried) this.owed.delete(key as Key)
    else this.world.fault(`2: ${name} erases the next user's ${key} ${before}`)
  }

  /** All has come, and every tab has had the focus. */
  checkAtRest(shops: Shop[], newcomer: Shop) {
    const { world, browser } = this
    for (const shop of [...shops, newcomer]) {
      for (const key of KEYS) {
        const value = shop.shows(key)
        if (this.isLeak(value)) {
          world.fault(`1: ${shop.name} still shows the old user's ${key} ${value}`)
        }
      }
    }
    for (const texts of [browser.local, browser.database, ...shops.map((it) => it.tab.session)]) {
      for (const [key, text] of texts) {
        if (this.isLeak(valueIn(text))) world.fault(`1: the old user's ${key} is still stored`)
      }
    }
    for (const [key, value] of this.owed) {
      const reader = key === 'draft' ? this.typed.get(value)!.shop : newcomer
      if (this.isCurrent(value) && !this.isCurrent(reader.shows(key))) {
        world.fault(`2: the next user's ${key} ${value} is lost`)
      }
    }
  }
}
