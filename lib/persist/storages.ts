// The storages that one page uses, and the entries that it knows in them.
import { Entry, type Condemns } from './entry'
import { headOf, INDEX_KEY, isAsideKey, type Listing, type Ownership } from './format'
import { KeyIndex } from './index-of-keys'
import { all, inTurn, take, whenIdle, type Steps } from './steps'
import type { PersistStorage } from './types'

/** The page's own storages. A test registry has none, and a browser may forbid them. */
export interface WebStorages {
  localStorage?: Storage
  sessionStorage?: Storage
}

export const isWebStorage = (storage: unknown): storage is Storage =>
  typeof (storage as Storage | undefined)?.key === 'function' &&
  typeof (storage as Storage).length === 'number'

export const canList = (storage: PersistStorage): boolean =>
  isWebStorage(storage) || typeof storage.keys === 'function'

/** `listing` is what the index says of the entry. */
type Sweeps = (text: string, listing?: Listing) => boolean

/** The keys that a sweep looks at. */
type Among = (key: string) => boolean

interface Listener {
  onRemoved(key: string): void
  onError(what: string, cause: unknown): void
}

/** A removal that has failed. */
export interface Failure {
  what: string
  cause: unknown
}

export class Storages {
  readonly index: KeyIndex
  private readonly entries = new Map<PersistStorage, Map<string, Entry>>()
  /** The work on asynchronous storages that no caller awaits. */
  private readonly underWay = new Set<Promise<unknown>>()
  /** The lists that `collectFailures` has given out. */
  private readonly failureLists = new Set<Failure[]>()
  private readonly standIns = new WeakMap<PersistStorage, PersistStorage>()
  private isIndexDue = false
  readonly main: PersistStorage

  constructor(
    main: PersistStorage,
    private readonly prefix: string,
    readonly web: () => WebStorages,
    private readonly listener: Listener,
  ) {
    this.main = this.usable(main)
    this.index = new KeyIndex(this.main, prefix + INDEX_KEY)
  }

  /** A web storage is tried once, when this page first meets it. */
  private usable(storage: PersistStorage): PersistStorage {
    if (!isWebStorage(storage)) return storage
    if (!this.standIns.has(storage))
      this.standIns.set(
        storage,
        orStandIn(() => storage),
      )
    return this.standIns.get(storage)!
  }

  entry(given: PersistStorage, key: string): Entry {
    const storage = this.usable(given)
    if (!this.entries.has(storage)) this.entries.set(storage, new Map())
    const entries = this.entries.get(storage)!
    if (!entries.has(key)) entries.set(key, new Entry(storage, key, () => this.noteRemoval(key)))
    return entries.get(key)!
  }

  /** Drops the record of a key that no handle has, once no work on it is left. */
  forget(entry: Entry): void {
    whenIdle(entry, () => {
      const entries = this.entries.get(entry.storage)!
      if (!entry.claim && !entry.isCondemned && entries.get(entry.key) === entry)
        entries.delete(entry.key)
    })
  }

  known(): Entry[] {
    return [...this.entries.values()].flatMap((entries) => [...entries.values()])
  }

  /** Every storage that may hold an entry of this app. */
  all(): PersistStorage[] {
    const web = Object.values(this.web()).filter(Boolean) as PersistStorage[]
    return [...new Set([this.main, ...web, ...this.entries.keys()])]
  }

  noteWrite({ storage, key }: Entry, { labels, owner }: Ownership, isNew: boolean): void {
    if (storage !== this.main || canList(storage)) return
    this.index.list(key, { labels, owner }, isNew)
    this.saveIndexSoon()
  }

  private noteRemoval(key: string): void {
    this.index.unlist(key)
    this.saveIndexSoon()
    this.listener.onRemoved(key)
  }

  /** Once for all the entries of a tick. */
  private saveIndexSoon(): void {
    if (this.isIndexDue) return
    this.isIndexDue = true
    queueMicrotask(() => {
      this.isIndexDue = false
      this.saveIndex()
    })
  }

  saveIndex(): unknown {
    if (!this.index.isSaved) return this.attempt('could not list its keys', this.index.update(), [])
  }

  /** Removes what has been condemned. */
  purge(entries: Entry[]): unknown {
    const purges = entries.map((entry) =>
      this.attempt(`could not erase '${entry.key}'`, inOwnTurn(entry, entry.purge())),
    )
    return this.attempt('could not erase', this.thenSaveIndex(purges))
  }

  private *thenSaveIndex(work: unknown[]): Steps {
    yield all(work)
    yield this.saveIndex()
  }

  /** Removes the entries that fail a test, also those of handles that this page has not loaded. */
  sweep(storages: PersistStorage[], condemns: Sweeps, among: Among = () => true): void {
    const what = 'could not erase what a reset asked for'
    for (const storage of storages) this.attempt(what, this.sweepByKeys(storage, condemns, among))
    if (!storages.includes(this.main)) return
    // A storage that lists its keys has an index only from release 0.3, and may refuse that key.
    this.attempt(what, this.sweepByIndex(condemns, among), canList(this.main) ? [] : undefined)
  }

  private *sweepByKeys(storage: PersistStorage, condemns: Sweeps, among: Among): Steps {
    const isEntry = (key: string): boolean => key.startsWith(this.prefix) && !isAsideKey(key)
    const keys = (yield* keysOf(storage)).filter(isEntry).filter(among)
    yield* this.thenSaveIndex(keys.map((key) => this.removeIf(storage, key, condemns)))
  }

  private *sweepByIndex(condemns: Sweeps, among: Among): Steps {
    const removals = [...(yield* this.index.update())].map(([key, listing]) => {
      const storage = this.storageOf(listing)
      return storage && among(key) && this.removeIf(storage, key, (text) => condemns(text, listing))
    })
    yield* this.thenSaveIndex(removals)
  }

  private removeIf(storage: PersistStorage, key: string, condemns: Condemns): unknown {
    const entry = this.entry(storage, key)
    const removal = this.attempt(
      `could not erase '${key}'`,
      inOwnTurn(entry, entry.removeIf(condemns)),
    )
    this.forget(entry)
    return removal
  }

  private storageOf({ storage: name }: Listing): PersistStorage | undefined {
    return name ? this.web()[name as keyof WebStorages] : this.main
  }

  /** Whether the text is an entry of this app, and not of one with another prefix. */
  isOurs(text: string): boolean {
    return headOf(text)?.prefix === this.prefix
  }

  /** Notes the failures of the removals that begin from now on, until the returned function gives them. */
  collectFailures(): () => Failure[] {
    const failures: Failure[] = []
    this.failureLists.add(failures)
    return () => (this.failureLists.delete(failures), failures)
  }

  /** Resolves once no removal is on its way. */
  async whenErased(): Promise<void> {
    while (this.underWay.size) await Promise.all(this.underWay)
  }

  private attempt(what: string, steps: Steps<unknown>, lists = [...this.failureLists]): unknown {
    const { listener, underWay } = this
    const result = take(
      (function* (): Steps {
        try {
          yield* steps
        } catch (cause) {
          if (!isOutage(cause)) for (const list of lists) list.push({ what, cause })
          listener.onError(what, cause)
        }
      })(),
    )
    if (!(result instanceof Promise)) return
    const work = result.finally(() => underWay.delete(work))
    underWay.add(work)
    return work
  }
}

function* inOwnTurn(entry: Entry, steps: Steps): Steps {
  yield inTurn(entry, steps)
}

function* keysOf(storage: PersistStorage): Steps<string[]> {
  if (isWebStorage(storage))
    return Array.from({ length: storage.length }, (_, at) => storage.key(at)!)
  if (!canList(storage)) return []
  return [...((yield storage.keys!()) as Iterable<unknown>)].filter(
    (key) => typeof key === 'string',
  )
}

// A browser may forbid web storage: naming it throws, or else its methods do. The app then works
// in memory. Nothing can be stored there, so nothing has to be erased.

const outages = new WeakSet<object>()

/** Whether the error says that a web storage is out of use. */
export const isOutage = (cause: unknown): boolean => outages.has(cause as object)

/** The storage, or else the error that it gives. */
function probe(find: () => Storage): { storage?: Storage; error?: unknown } {
  try {
    find().getItem('')
    return { storage: find() }
  } catch (error) {
    return { error }
  }
}

export const findWebStorages = (): Record<
  'localStorage' | 'sessionStorage',
  Storage | undefined
> => ({
  localStorage: probe(() => localStorage).storage,
  sessionStorage: probe(() => sessionStorage).storage,
})

/** Where the storage is out of use, this stands in for it. Each call throws the browser's error. */
export function orStandIn(find: () => Storage): PersistStorage {
  const { storage, error } = probe(find)
  if (storage) return storage
  outages.add(Object(error) as object)
  const refuse = (): never => {
    throw error
  }
  return { getItem: refuse, setItem: refuse, removeItem: refuse }
}
