// What a reset removes from the storages. Generations have hidden it already.
import { isResetBy, type Definition, type Wipe } from '../core/handle/extension'
import type { Claim, Condemns, Entry } from './entry'
import { headOf, type Head, type Listing, type Ownership } from './format'
import type { Generations } from './generations'
import type { Storages } from './storages'

/** How long a tab's copy of `localStorage` may lag behind another tab's write. */
const LAG_MS = 2000

const hashes = new WeakMap<object, string>()

/** What tells a handle in a later page load. */
export function ownerOf({ options, composable }: Definition): string {
  if (options.name !== undefined) return options.name
  if (!hashes.has(composable)) {
    const hash = [...String(composable)].reduce((sum, it) => (sum * 31 + it.charCodeAt(0)) | 0, 0)
    hashes.set(composable, `#${hash}`)
  }
  return hashes.get(composable)!
}

function reaches(wipe: Wipe, it: Ownership & Partial<Claim>): boolean {
  if (it.definition) return isResetBy(wipe, it.definition, it.slot!)
  if ('target' in wipe) return false
  if ('label' in wipe) return it.labels.includes(wipe.label)
  return ![...wipe.except].some((spared) =>
    typeof spared === 'string' ? it.labels.includes(spared) : ownerOf(spared) === it.owner,
  )
}

/** Condemns what was stored before a time, or does not say when. */
export const savedBefore =
  (at: number): Condemns =>
  (text) =>
    (headOf(text)?.savedAt ?? 0) < at

export class Erasing {
  /** What `sweepNow` has to do besides. */
  private readonly afterLag: (() => void)[] = []
  private lagTimer: ReturnType<typeof setTimeout> | undefined

  constructor(
    private readonly storages: Storages,
    private readonly generations: Generations,
  ) {}

  /** Whether an entry that looks old here may already be the next user's in another tab. */
  get isLagging(): boolean {
    return this.lagTimer !== undefined
  }

  /** A reset in this tab. */
  erase(wipe: Wipe): void {
    const { storages, generations } = this
    // A slow storage may come to an entry only after the next user has written it.
    const { latest } = generations
    const isEarlier: Condemns = (text) =>
      'target' in wipe || (headOf(text)?.generation ?? 0) < latest
    for (const entry of this.reachedBy(wipe)) entry.condemn(isEarlier)
    // All of them, so that a removal which has failed is tried again.
    this.purge()
    if ('target' in wipe) return
    storages.sweep(storages.all(), (text, listing) => {
      const isListed = !!listing && (!!listing.erased || reaches(wipe, listing))
      return (isListed && isEarlier(text)) || this.isOld(text, listing)
    })
  }

  /** A reset by which this tab follows another's logout, which was at the given time. */
  eraseBehind(wipe: Wipe, at: number, isCascade?: boolean): void {
    for (const entry of this.reachedBy(wipe)) {
      const claim = entry.claim!
      // The other tab may have called `resetAll`, with this handle as an exception.
      if (!isCascade && this.generations.of(claim) < at) continue
      entry.condemn((text) => savedBefore(at)(text) && !this.isOutdated(claim, text))
    }
    this.sweepSession()
    this.sweepSoon()
  }

  /** Removes what is old once the other tabs' writes have had time to come. */
  sweepSoon(also?: () => void): void {
    if (also) this.afterLag.push(also)
    const dueAt = Date.now() + LAG_MS
    clearTimeout(this.lagTimer)
    this.lagTimer = setTimeout(() => {
      // A tab that was frozen runs its timers before its copy has caught up.
      const wasFrozen = Date.now() > dueAt + LAG_MS
      if (wasFrozen) this.lagTimer = setTimeout(() => this.sweepNow(), LAG_MS)
      else this.sweepNow()
    }, LAG_MS)
  }

  /** No other tab writes to this one's `sessionStorage`. */
  sweepSession(): void {
    const { sessionStorage } = this.storages.web()
    if (sessionStorage) this.sweepOld([sessionStorage])
  }

  /** Does what `sweepSoon` has put off. */
  sweepNow(): void {
    if (!this.isLagging) return
    clearTimeout(this.lagTimer)
    this.lagTimer = undefined
    this.generations.trustHeard()
    this.generations.restore()
    this.sweepOld(this.storages.all())
    for (const task of this.afterLag.splice(0)) task()
  }

  /** Removes what no generation hides. That cannot wait for the lag if the page is leaving. */
  purge(swept = this.storages.all()): void {
    const { storages } = this
    storages.purge(storages.known().filter((it) => it.isCondemned && swept.includes(it.storage)))
  }

  private sweepOld(swept: Entry['storage'][]): void {
    // Neither a list of keys nor the index is sure to have the entries that this page has met.
    for (const entry of this.storages.known()) {
      const { claim, storage } = entry
      if (claim && swept.includes(storage)) entry.condemn((text) => this.isOutdated(claim, text))
    }
    this.purge(swept)
    this.storages.sweep(swept, (text, listing) => this.isOld(text, listing))
  }

  private isOutdated(claim: Claim, text: string): boolean {
    const head = headOf(text)
    return !!head && this.generations.isOld(head, claim)
  }

  private reachedBy(wipe: Wipe): Entry[] {
    return this.storages.known().filter(({ claim }) => claim && reaches(wipe, claim))
  }

  private isOld(text: string, listing: Listing | undefined): boolean {
    const head = headOf(text)
    const ownership = this.storages.isOurs(text) ? (head as Required<Head>) : listing
    return !!head && !!ownership && this.generations.isOld(head, ownership)
  }
}
