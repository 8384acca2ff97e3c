import type { Scope } from '../core/lifetime/records'
import type { Claim, Entry } from './entry'
import type { Erasing } from './erasing'
import type { Generations } from './generations'
import type { Logouts } from './logouts'
import type { Storages } from './storages'
import type { Message } from './tabs'

/** What all the calls of `persist` in one registry share. */
export interface Services {
  readonly prefix: string
  readonly generations: Generations
  readonly storages: Storages
  readonly erasing: Erasing
  readonly logouts: Logouts
  /** Tells the other tabs. */
  tell(message: Message): void
  /** Tells the app of a fault. */
  report(scope: Scope | undefined, what: string, cause: unknown): void
  isHydrating(): boolean
  /** The run that had this key has ended. */
  release(key: string): void
  /** That run has no work left, and a reset would find the entry without this page's record of it. */
  forget(entry: Entry, claim: Claim): void
}
