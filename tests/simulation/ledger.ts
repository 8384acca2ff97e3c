// What the app's own code has seen: which runs began and ended, and who called which handle.
// The promises are checked against this, and never against the library's own counts.
import type { ComponentInternalInstance } from 'vue'
import { isKeyed, type HandlePlan } from './apps'

export interface Run {
  /** The users who had logged out when it began. It must never hear of them. */
  strangers: string[]
  /** The logout that started it, if no code of the app did. */
  startedBy?: Logout
  ended: boolean
  /** The last pulse that its watcher heard. */
  heard?: number
}

/** One handle, or one key of a handle. */
export interface Slot {
  name: string
  plan: HandlePlan
  runs: Run[]
  failed?: boolean
  /** Code that is no consumer started it, and no consumer has come since. */
  unclaimed?: boolean
  /** A guard started it for a page, under `bridgeRoutes`. */
  preloaded?: boolean
  /** A logout has ended its run, and none has begun since. */
  cleared?: boolean
}

/** A component, a run, or with neither a store or a lease. */
export interface Consumer {
  instance?: ComponentInternalInstance
  slot?: Slot
}

export interface Hold {
  consumer: Consumer
  slot: Slot
  /** For a followed key: where the hold is about to be. The ledger hears of that a little later. */
  next?(): Slot
}

/** Points a hold at a slot. A component that follows a key does so again and again. */
export function claim(hold: Hold, slot: Slot) {
  hold.slot = slot
  slot.unclaimed = slot.preloaded = false
}

export interface Logout {
  user: string
  phase: 'meanwhile' | 'starting over' | 'resolved' | 'rejected'
  /** A run that it started and that failed. */
  failure?: string
}

export const isLive = (slot: Slot) => slot.runs.some((run) => !run.ended)

export class Ledger {
  readonly slots = new Map<string, Slot>()
  readonly holds = new Set<Hold>()
  /** What each mounted component last rendered. */
  readonly screen = new Set<{ name: string; text: string }>()
  /** The navigations and logouts that have not settled. */
  readonly unsettled = new Set<{ name: string }>()
  /** Users whose values no new run may get. */
  readonly strangers = new Set<string>()
  /** Users whose logout has settled. */
  readonly gone = new Set<string>()
  /** Users whose key a page may have asked for again. */
  readonly askedAgain = new Set<string>()
  /** What a program can tell of its order, for comparing the two entries. */
  readonly trace: string[] = []
  /** The page's text after each step, and how far the story had come. */
  readonly sights: { text: string; at: number }[] = []
  logout?: Logout
  /** A `meanwhile` has ended since the page was last looked at. */
  hasStartedOver = false
  /** A logout has rejected. The entries differ in what a scope shows whose new run failed. */
  hasRejected = false
  /** How many calls of the app into the library are on the stack. */
  depth = 0

  constructor(private readonly plans: HandlePlan[]) {}

  slot(handle: number, key: string): Slot {
    const plan = this.plans[handle]
    const name = isKeyed(plan) ? `use${handle}(${key})` : `use${handle}`
    if (!this.slots.has(name)) this.slots.set(name, { name, plan, runs: [] })
    return this.slots.get(name)!
  }

  consumersOf(slot: Slot): Consumer[] {
    return [...this.holds].filter((hold) => hold.slot === slot).map((hold) => hold.consumer)
  }

  /** Runs that begin inside `task` are the app's doing. */
  byApp<T>(task: () => T): T {
    this.depth++
    try {
      return task()
    } finally {
      this.depth--
    }
  }
}
