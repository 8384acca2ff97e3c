// Each reset of a label begins a generation. An entry from an earlier one is never shown, wherever
// it is stored and however late it was written, so a logout needs no message and no list of keys.
import { decodeReset, RESERVE_KEY, RESET_ALL_KEY, resetKey } from './format'
import type { Head, Ownership, ResetRecord } from './format'

/** Room for several records, which a logout takes when the storage is full. */
const RESERVE_SIZE = 512
const RESERVE_STEP = 16

type ResetAllCall = NonNullable<ResetRecord['calls']>[number]

const spares = (call: ResetAllCall, { owner, labels }: Partial<Ownership>): boolean =>
  call.owners.includes(owner!) || !!labels?.some((label) => call.labels.includes(label))

export class Generations {
  /** The newest generation that this page knows of. */
  latest = 0
  private markedAt = 0
  /** The records that this page has written or found, by key. */
  private readonly found = new Map<string, ResetRecord>()
  /** The records that other tabs have sent. A message may overtake this tab's copy of the storage. */
  private readonly heard = new Map<string, ResetRecord>()

  constructor(
    private readonly prefix: string,
    /** `localStorage`, which can be read at once. Without it, the records last as long as the page. */
    private readonly storage: () => Storage | undefined,
    private readonly tell: (key: string, record: ResetRecord) => void,
  ) {}

  /** The time for an entry's `savedAt`: never before a reset that this page knows of. */
  now(): number {
    return Math.max(Date.now(), this.latest, this.markedAt)
  }

  /** A time after every `savedAt` so far, and not after any to come. */
  mark(): number {
    return (this.markedAt = this.now() + 1)
  }

  /** The generation of a handle's entries. */
  of(ownership: Ownership): number {
    const resets = ownership.labels.map((label) => this.read(resetKey(label)).at)
    return Math.max(this.lastResetAll(ownership), ...resets)
  }

  /** The last reset that reached a label, by its name or by `resetAll`. For a handle, if one is given. */
  ofLabel(label: string, ownership: Partial<Ownership> = { labels: [label] }): ResetRecord {
    const record = this.read(resetKey(label))
    const at = this.lastResetAll(ownership)
    return at > record.at ? { at } : record
  }

  /** Whether a reset has come since the entry's run began. `ownership` is its handle's today. */
  isOld(head: Head, ownership: Ownership): boolean {
    const { savedAt, generation = savedAt } = head
    // The generation says nothing of a label that the handle has gained since.
    const isReset = (label: string): boolean =>
      this.read(resetKey(label)).at > (head.labels?.includes(label) ? generation : savedAt)
    return ownership.labels.some(isReset) || this.lastResetAll(ownership, head) > generation
  }

  private lastResetAll(...ownerships: Partial<Ownership>[]): number {
    const { calls = [] } = this.read(RESET_ALL_KEY)
    const reaching = calls.filter((call) => !ownerships.some((it) => spares(call, it)))
    return Math.max(0, ...reaching.map((call) => call.at))
  }

  beginForLabel(label: string, isClearing: boolean | undefined): void {
    this.read(resetKey(label))
    this.publish(resetKey(label), { at: this.now() + 1, isClearing })
  }

  beginForAll(labels: string[], owners: string[]): void {
    const { calls = [] } = this.read(RESET_ALL_KEY)
    const at = this.now() + 1
    const exceptions = JSON.stringify([labels, owners])
    const others = calls.filter((it) => JSON.stringify([it.labels, it.owners]) !== exceptions)
    this.publish(RESET_ALL_KEY, { at, calls: [...others, { at, labels, owners }] })
  }

  hear(key: string, record: ResetRecord): void {
    if (record.at > this.read(key).at) this.heard.set(key, record)
  }

  /** Whether the storage lacks a record that this page has had. */
  get isIncomplete(): boolean {
    return this.missing().length > 0
  }

  /** Writes again what `localStorage.clear()` has taken, or a full storage has refused. */
  restore(): void {
    for (const key of this.missing()) this.write(key, this.read(key))
  }

  /** The lag is over, so a record that has come only by message is missing from the storage. */
  trustHeard(): void {
    for (const key of this.heard.keys()) this.found.set(key, this.read(key))
  }

  private missing(): string[] {
    return [...this.found.keys()].filter(
      (key) => decodeReset(this.get(key)).at < this.found.get(key)!.at,
    )
  }

  /** Before an entry is written: makes sure that its logout can be. */
  reserve(): void {
    this.restore()
    const { length } = this.get(RESERVE_KEY) ?? ''
    if (length < RESERVE_SIZE) this.set(RESERVE_KEY, '.'.repeat(RESERVE_SIZE))
  }

  private read(key: string): ResetRecord {
    const stored = decodeReset(this.get(key))
    if (stored.at > (this.found.get(key)?.at ?? 0)) this.found.set(key, stored)
    const [found = stored, heard = stored] = [this.found.get(key), this.heard.get(key)]
    const record = heard.at > found.at ? heard : found
    this.latest = Math.max(this.latest, record.at)
    return record
  }

  private publish(key: string, record: ResetRecord): void {
    this.latest = record.at
    this.found.set(key, record)
    // With the other records, which the app's logout may have cleared.
    this.restore()
    this.tell(key, record)
  }

  private write(key: string, record: ResetRecord): void {
    const text = JSON.stringify(record)
    if (this.set(key, text)) return
    // In two steps: a lagging copy may show the reserve as empty, and a write that changes nothing
    // in the copy never reaches the storage.
    this.set(RESERVE_KEY, '.')
    this.set(RESERVE_KEY, '')
    this.set(key, text)
    // The next logout needs the rest, which the app would fill.
    for (let size = RESERVE_SIZE; size > 0; size -= RESERVE_STEP) {
      if (this.set(RESERVE_KEY, '.'.repeat(size))) return
    }
  }

  private get(key: string): string | null | undefined {
    try {
      return this.storage()?.getItem(this.prefix + key)
    } catch {
      // The records that this page has found still hold.
    }
  }

  /** Returns `false` if the storage is full. Erasing and the message to other tabs still work. */
  private set(key: string, text: string): boolean {
    try {
      this.storage()?.setItem(this.prefix + key, text)
      return true
    } catch {
      return false
    }
  }
}
