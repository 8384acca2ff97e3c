// Reads one run's entry into its state, and writes the state back.
import { merge } from './data'
import { Echo } from './echo'
import type { Claim, Entry } from './entry'
import {
  deserialize,
  encode,
  hasData,
  hasExpired,
  headOf,
  serialize,
  suffixOf,
  type Head,
} from './format'
import { open } from './open'
import type { Services } from './services'
import { shapeError } from './shape'
import type { ShownState } from './shown-state'
import type { Steps } from './steps'
import { canList, isWebStorage } from './storages'
import type { PersistOptions } from './types'

/** What the entry held when this run last looked. */
type Seen =
  | { is: 'unknown' | 'absent' }
  /** `unreadable` is set aside before a write, and `newer` is never replaced. */
  | { is: 'read' | 'written' | 'unreadable' | 'newer'; text: string }
  /** Under `followTabs: false`: another tab's change, which the state does not show. */
  | { is: 'ignored'; text: string }
  /** A lagging tab has written the old user's data over an ignored text. */
  | { is: 'overwritten'; lost: string }

export class Exchange {
  /** Whether to write even if the state has not changed. */
  mustWrite = false
  private seen: Seen = { is: 'unknown' }
  /** The data that was last read or written, serialized. The app's changes are what differs. */
  private base = serialize(undefined)
  private readonly echo: Echo
  private readonly claim: Claim
  private generation: number

  constructor(
    private readonly entry: Entry,
    private readonly shown: ShownState,
    private readonly services: Services,
    private readonly options: PersistOptions,
  ) {
    this.claim = entry.claim!
    this.echo = new Echo(options.delay)
    this.generation = services.generations.of(this.claim)
    try {
      this.base = shown.serialize()
    } catch {
      // The first write reports it.
    }
  }

  get hasLooked(): boolean {
    return this.seen.is !== 'unknown'
  }

  /** Whether the state is what the entry holds, or there is no entry. */
  get isInStep(): boolean {
    return this.seen.is !== 'unreadable' && this.seen.is !== 'newer'
  }

  /** Whether a reset has reached the entry since this run began. */
  get isOutdated(): boolean {
    return this.services.generations.of(this.claim) > this.generation
  }

  /** Whether the entry is absent, or says whose it is so that a sweep would know it. */
  get canBeFound(): boolean {
    const { seen, entry, services } = this
    if (!('text' in seen)) return seen.is === 'absent'
    return services.storages.isOurs(seen.text) && canList(entry.storage)
  }

  get expiresAt(): number | undefined {
    const { seen, options } = this
    const savedAt = 'text' in seen ? headOf(seen.text)?.savedAt : undefined
    return savedAt && options.maxAge && savedAt + options.maxAge
  }

  get hasStoredDefaults(): boolean {
    return this.seen.is === 'written' && this.isAtDefaults
  }

  private get isAtDefaults(): boolean {
    return this.base === serialize(this.shown.defaults())
  }

  hasWritten(text: string): boolean {
    return this.seen.is === 'written' && this.seen.text === text
  }

  /** The state, if it has to be written. */
  pending(): string | undefined {
    const serialized = this.shown.serialize()
    if (this.echo.hears(this.base, serialized)) this.base = serialized
    return this.mustWrite || serialized !== this.base ? serialized : undefined
  }

  /** Another tab has reset a label that is not synced: the run goes on, from its defaults. */
  startAfresh(): void {
    this.generation = this.services.generations.of(this.claim)
    this.seen = { is: 'unknown' }
    this.mustWrite = this.shown.isStored = false
    this.shown.show(this.shown.defaults())
    this.base = this.shown.serialize()
  }

  /** The entry's text, or `null` for none. Text that a reset has outdated is `undefined`. */
  *fetch(): Steps<string | null | undefined> {
    const { entry } = this
    const { erasing, generations, storages } = this.services
    if (!erasing.isLagging) yield* entry.purge()
    const text = yield* entry.read()
    if (text === null || this.hasSeen(text)) return text
    const head = headOf(text)
    if (head && generations.isOld(head, this.claim)) {
      // The text may be the next user's by the time of its removal, if this tab lags or the storage is slow.
      const isShared = entry.storage === storages.web().localStorage || 'text' in this.seen
      if (isShared || erasing.isLagging) erasing.sweepSoon()
      else yield* entry.remove()
      return undefined
    }
    const isExpired = hasExpired(head, this.options.maxAge)
    const mayBeMarked = head?.generation === undefined && !isWebStorage(entry.storage)
    if (!isExpired && !(mayBeMarked && (yield* storages.index.wasErased(entry.key)))) return text
    yield* entry.remove()
    return null
  }

  /** Takes in what `fetch` gave. Returns whether that changed the state. */
  receive(text: string | null | undefined, isWriting: boolean): boolean {
    const { shown, options } = this
    const hadText = 'text' in this.seen
    const isFirst = !this.hasLooked
    const shows = isFirst || options.followTabs !== false
    if (text === undefined) {
      this.noteOverwritten()
      return false
    }
    if (text === null) {
      const isRemoved = hadText && shows && !isWriting
      this.seen = { is: 'absent' }
      if (isRemoved) this.show(shown.defaults(), false)
      return isRemoved
    }
    if (this.hasSeen(text)) return false
    const head = headOf(text)
    if (head && head.version > (options.version ?? 0)) {
      this.seen = { is: 'newer', text }
      throw new Error(`It has version ${head.version}`)
    }
    this.seen = { is: shows ? 'unreadable' : 'ignored', text }
    if (!shows) return false
    const { data, isMigrated, differences } = open(text, shown.defaults(), options, shown.state)
    if (!isFirst && !isWriting && shown.serialize() === this.base)
      this.echo.listen(this.base, () => this.pending())
    this.show(data, true)
    this.mustWrite ||= isMigrated
    // Later texts are an open tab's, whose release may have more fields.
    if (isFirst && differences.length) throw shapeError(differences)
    this.seen = { is: 'read', text }
    return true
  }

  /** A tab that lags has written the old user's data over this user's. */
  private noteOverwritten(): void {
    const { seen } = this
    // This tab may lag too, and write over a repair. So a run without data stays out of it.
    const isInUse = !this.isAtDefaults
    if (seen.is === 'written' || (seen.is === 'read' && isInUse)) this.mustWrite = true
    if (seen.is === 'ignored' && isInUse) this.seen = { is: 'overwritten', lost: seen.text }
    else if (seen.is !== 'overwritten') this.seen = { is: 'absent' }
  }

  /** Puts back an overwritten text that the state does not have. */
  *restore(): Steps {
    const { entry, seen, services } = this
    if (seen.is !== 'overwritten') return
    yield* entry.write(seen.lost)
    this.seen = { is: 'ignored', text: seen.lost }
    services.storages.noteWrite(entry, this.claim, true)
    services.tell({ key: entry.key })
  }

  /** Whether the text is the next user's, which this tab has met before hearing of the logout. */
  isAhead(text: string | null | undefined): boolean {
    return !!text && this.hasLooked && !this.hasSeen(text) && this.isOfLaterGeneration(text)
  }

  isOfLaterGeneration(text: string): boolean {
    return (headOf(text)?.generation ?? 0) > this.generation
  }

  /** Shows data from outside, but for what the app has changed and not written yet. */
  show(data: unknown, isStored: boolean, ours?: unknown): void {
    const { shown } = this
    const isChanged = ours !== undefined || shown.serialize() !== this.base
    const theirs = isChanged ? serialize(data) : undefined
    shown.show(isChanged ? merge(data, deserialize(this.base), ours ?? shown.data()) : data)
    shown.isStored = isStored
    this.base = theirs ?? shown.serialize()
  }

  *write(serialized: string): Steps {
    const { entry, seen } = this
    const { generations, storages, prefix } = this.services
    if (seen.is === 'newer') return
    const { owner, labels } = this.claim
    const { version = 0, maxAge } = this.options
    if (!this.holds(serialized)) {
      this.mustWrite = true
      if (seen.is === 'unreadable') yield* entry.setAside(seen.text)
      generations.reserve()
      const { generation } = this
      const head: Head = {
        version,
        savedAt: generations.now(),
        prefix,
        owner,
        labels,
        generation,
        maxAge: suffixOf(this.claim.slot) ? maxAge : undefined,
      }
      const text = encode(head, serialized)
      yield* entry.write(text)
      this.seen = { is: 'written', text }
      storages.noteWrite(entry, this.claim, !('text' in seen))
      this.services.tell({ key: entry.key })
    }
    this.base = serialized
    this.mustWrite = false
  }

  /** Whether the entry has this data already, in today's format and version. */
  private holds(serialized: string): boolean {
    const { seen } = this
    if (!('text' in seen) || !this.isInStep || !hasData(seen.text, serialized)) return false
    const { generation, version } = headOf(seen.text) ?? {}
    return generation !== undefined && version === (this.options.version ?? 0)
  }

  private hasSeen(text: string): boolean {
    return 'text' in this.seen && this.seen.text === text
  }
}
