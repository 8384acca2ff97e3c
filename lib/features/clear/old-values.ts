// Ada's page stays on screen for a while after her runs have ended, and reads her values. A new run
// can reach the same views: through a module, a Pinia store or a scope without the label. So each
// use of such a view asks who is reading.
import { getCurrentWatcher, type Ref } from 'vue'
import { noHost } from '../../core/caller/hosts'
import { currentFrame } from '../../core/lifetime/frames'
import { reportToApp } from '../../core/lifetime/notify'
import { untracked } from '../../core/vue/batch'
import { currentInstance } from '../../core/vue/instance'
import { currentReader } from '../../core/vue/readers'
import { isComputed, withoutCache } from '../../core/vue/refs'
import { isQueued, isWatcher, type Watcher } from '../../core/vue/watchers'
import type { Cleared } from './cleared'
import { outermostPlace, OUTSIDE } from './places'

/**
 * Each new run wakes the computeds that hold old values, and so their components. Vue gives up on
 * a component that is queued a hundred times in one flush.
 */
const MAX_WAKES = 20

/** What this needs to know of the logout. */
export interface Progress {
  readonly isMeanwhile: boolean
  /** See `LogoutReset`. */
  readonly listeners: Set<() => void>
  /** Whether the scope's next run, or its result, has to wait for an async scope. */
  isWaiting(cleared: Cleared): boolean
  /** Whether a module, a store or a scope without the label has its view. */
  isPassedOn(cleared: Cleared): boolean
  /** Whether a new run of another handle is pending, and so may read it after an `await`. */
  isOtherRunPending(cleared: Cleared): boolean
  /** The page has been given the old values of a scope that is waiting. */
  noteOldRead(cleared: Cleared): void
  startForUse(cleared: Cleared): void
}

export class OldValues {
  /** The scopes whose old values a computed may have cached. */
  private readonly cached = new Set<Cleared>()
  /** The scopes whose views are blank. A view that an ended run has pinned still reports its uses. */
  private readonly blanked = new Set<Cleared>()
  /** The stand-ins of the runs that have started since the logout began. */
  private readonly newRuns = new WeakSet<object>()
  private isWaking = false
  /** How often the readers of a scope that waits for an async result have been woken. */
  private wakes = 0

  constructor(private readonly progress: Progress) {}

  get hasWokenOften(): boolean {
    return this.wakes > MAX_WAKES
  }

  /** The scope's run has ended, and its views still show that run. */
  add(cleared: Cleared): void {
    this.cached.add(cleared)
  }

  /** A composable is about to execute. */
  beforeRun(standIn: object): void {
    this.guard()
    this.newRuns.add(standIn)
  }

  /** Makes computeds forget the old values, so that their next reader comes by `beforeUse`. */
  guard(): void {
    if (this.isWaking) return
    const { cached, progress } = this
    // Waking readers fires deep watchers. So `meanwhile` leaves alone the scopes that no new run reads.
    const scopes = [...cached].filter((it) => !progress.isMeanwhile || progress.isPassedOn(it))
    if (!scopes.length) return
    for (const it of scopes) {
      cached.delete(it)
      this.blanked.delete(it)
    }
    this.isWaking = true
    if (!this.progress.isMeanwhile && scopes.some((it) => this.progress.isWaiting(it))) this.wakes++
    try {
      // Untracked, because Vue does not pass a change on through the computed that is tracking.
      untracked(() => scopes.forEach((it) => it.guardViews(() => this.beforeUse(it))))
    } finally {
      this.isWaking = false
    }
  }

  /** Takes the old values from everyone. A use still starts the scope. */
  blank(cleared: Cleared): void {
    if (this.blanked.has(cleared)) return
    this.blanked.add(cleared)
    cleared.blankViews(() => this.beforeUse(cleared))
  }

  private beforeUse(cleared: Cleared): void {
    if (cleared.isStopped && !this.maySee(cleared)) {
      // The new run may read the very computed that is asking now.
      if (isComputedReading()) this.cached.add(cleared)
      withoutAskersCache(() => this.progress.startForUse(cleared))
    }
    if (cleared.isFresh) return
    if (this.maySee(cleared)) {
      if (isComputedReading()) this.cached.add(cleared)
    } else if (!this.blanked.has(cleared)) {
      this.blanked.add(cleared)
      cleared.blankViews()
    }
  }

  /** Whether the code that is executing may be given the scope's old values. */
  private maySee(cleared: Cleared): boolean {
    const { newRuns, progress } = this
    // A `sync` watcher of the old page, which `guard` has woken.
    if (this.isWaking) return true
    const instance = currentInstance()
    const isNewRun = newRuns.has(instance!) || newRuns.has(currentFrame()?.run?.standIn as object)
    if (isNewRun) return false
    if (progress.isMeanwhile) return true

    const isPassedOn = progress.isPassedOn(cleared)
    const mayCacheForNewRun =
      isPassedOn && isComputedReading() && progress.isOtherRunPending(cleared)
    if (mayCacheForNewRun) return false

    const reader = currentReader()
    const isWatching = getCurrentWatcher() || isWatchSource(reader as Watcher | undefined)
    const isRendering = reader && instance
    const isPageUpdating = isComputedReading() || isWatching || isRendering
    // Vue renders a parent before its children, so a page that is still there may start its scopes.
    if (isPageUpdating) {
      if (!progress.isWaiting(cleared)) return this.isLeftForLater(cleared)
      progress.noteOldRead(cleared)
      return true
    }

    // The cleanups and hooks of a page that is leaving start nothing. Any other code may be a new
    // run's, after an `await`.
    const isHookOrEffect = !!(reader || instance?.isMounted)
    const mustHideFromNewRun = isPassedOn || cleared.isStopped
    return isHookOrEffect || !mustHideFromNewRun
  }

  /** In a long list, the remaining rows start between flushes, when `startOver` comes to them. */
  private isLeftForLater({ scope }: Cleared): boolean {
    return this.hasWokenOften && outermostPlace(scope) < OUTSIDE
  }
}

/**
 * For a scope that is still stopped when the logout is over, and whose views are blank by then.
 * So a scope that nobody uses never runs.
 */
export const startOnUse = (cleared: Cleared) => (): void => {
  if (!cleared.isStopped) return
  if (!isComputedReading()) return cleared.start()
  // The computed that is asking still holds its old value, and the new run may read it.
  untracked(() => cleared.blankViews())
  try {
    withoutAskersCache(() => cleared.start())
  } catch (error) {
    // A computed that throws goes on giving its old value.
    reportToApp('host' in cleared.scope ? cleared.scope : { host: noHost }, error)
  }
}

/** A new run may read the computed that has started it. Some versions of Vue answer from its cache. */
function withoutAskersCache(start: () => void): void {
  if (isComputedReading()) withoutCache(currentReader() as Ref, start)
  else start()
}

export function isComputedReading(): boolean {
  const reader = currentReader()
  return !!reader && isComputed(reader as Ref)
}

/** Vue names the current watcher in a callback, but not while it reads the source. */
const isWatchSource = (reader: Watcher | undefined): boolean =>
  !!reader && isWatcher(reader) && isQueued(reader)
