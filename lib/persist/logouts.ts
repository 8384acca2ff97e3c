// Resets of labels, this tab's and the other tabs'. A tab follows a logout because it finds a newer
// generation than its own, whichever event made it look.
import { clearLabel, isClearing } from '../features/clear/index'
import type { Definition, Wipe } from '../core/handle/extension'
import { entryOf, scopesLabelled, type AnyScope } from '../core/lifetime/both-entries'
import { inFrame, newFrame } from '../core/lifetime/frames'
import type { Logout as Announced, LogoutStep } from '../core/lifetime/logouts'
import type { RegistryState } from '../core/lifetime/records'
import { resetTogether } from '../core/lifetime/reset-together'
import { ownerOf, type Erasing } from './erasing'
import type { Generations } from './generations'
import type { PersistenceOptions } from './types'

/** The tab that is logging out may be closed before it has told the server. */
const MAX_WAIT_MS = 5000

/** A `clearLabel` that is under way in this tab. */
interface Logout {
  /** A follower begins no generation, and erases only what is older than the leader's. */
  role: 'leader' | 'follower'
  phase: 'meanwhile' | 'starting over'
  /** Ends a follower's wait for the leader. */
  goOn?(): void
}

interface Page {
  registry(): RegistryState
  onError(what: string, cause: unknown): void
}

export class Logouts {
  /** For each of `syncLabels`: the generation that this tab's scopes belong to. */
  private readonly followed = new Map<string, number>()
  private readonly underWay = new Map<string, Logout>()
  private behindAt: number | undefined

  constructor(
    private readonly options: PersistenceOptions,
    private readonly generations: Generations,
    private readonly erasing: Erasing,
    private readonly page: Page,
  ) {
    for (const label of options.syncLabels ?? []) this.catchUp(label)
  }

  /** Whether a logout is about to end the runs that have one of these labels. */
  reaches(labels: readonly string[]): boolean {
    return labels.some((it) => this.logoutOf(it)?.phase === 'meanwhile' || this.isBehind(it))
  }

  /** Whether this tab has yet to finish following another. Any of its state may be the old user's. */
  get isFollowing(): boolean {
    const labels = [...this.followed.keys()]
    return labels.some((it) => this.logoutOf(it)?.role === 'follower' || this.isBehind(it))
  }

  /** The time of the other tab's logout, while this tab follows it. Any reset now is a cascade. */
  get cascadeAt(): number | undefined {
    for (const label of this.underWay.keys()) {
      const { role, phase } = this.logoutOf(label) ?? {}
      if (role === 'follower' && phase === 'starting over')
        return this.generations.ofLabel(label).at
    }
    return this.behindAt
  }

  onLogout(step: LogoutStep, announced: Announced): void {
    const { label } = announced
    const logout = this.logoutOf(label)
    announced.isFollowed = logout?.role === 'follower'
    switch (step.type) {
      case 'begin':
        if (!logout) this.underWay.set(label, { role: 'leader', phase: 'meanwhile' })
        return this.onWipe({ label, isWaiting: true })
      case 'restart':
        if (logout) logout.phase = 'starting over'
        return this.onWipe({ label })
      case 'end':
        this.underWay.delete(label)
        // Another tab may have logged out again since.
        return this.check()
    }
  }

  onWipe(wipe: Wipe): void {
    const isFollowed = 'label' in wipe && this.logoutOf(wipe.label)?.role === 'follower'
    const at = isFollowed ? this.generations.ofLabel(wipe.label).at : this.cascadeAt
    if (at !== undefined) return this.erasing.eraseBehind(wipe, at, !isFollowed)
    this.beginGeneration(wipe)
    this.erasing.erase(wipe)
    // A full storage may have room for the record only now.
    if (!('target' in wipe)) this.generations.restore()
  }

  private beginGeneration(wipe: Wipe): void {
    if ('label' in wipe) {
      this.generations.beginForLabel(wipe.label, wipe.isWaiting)
      if (this.followed.has(wipe.label)) this.catchUp(wipe.label)
    } else if ('except' in wipe) {
      const except = [...wipe.except]
      const labels = except.filter((it) => typeof it === 'string')
      const owners = except.filter((it) => typeof it !== 'string').map(ownerOf)
      this.generations.beginForAll(labels, owners)
      for (const label of this.followed.keys()) if (!labels.includes(label)) this.catchUp(label)
    }
  }

  /** By the time Back brings this page out of the cache, the next user may have logged in. */
  onPageHide(): void {
    for (const logout of this.underWay.values()) logout.role = 'follower'
  }

  /** Follows each logout that this tab has not seen yet. */
  check(): void {
    for (const label of this.followed.keys()) {
      if (!this.generations.ofLabel(label).isClearing) this.logoutOf(label)?.goOn?.()
      if (this.isBehind(label) && !isClearing(this.page.registry(), label)) this.follow(label)
    }
  }

  private follow(label: string): void {
    const isReached = (scope: AnyScope): boolean => {
      const own = entryOf(scope).definitionOf(scope)
      const definition = (own.family ?? own) as Definition
      const ownership = { owner: ownerOf(definition), labels: definition.options.labels }
      return this.generations.ofLabel(label, ownership).at > this.followed.get(label)!
    }
    const scopes = scopesLabelled(this.page.registry(), label)
    const reached = scopes.filter(isReached)
    if (reached.length === scopes.length) return this.followLogout(label)
    // `resetAll` has spared some of the label's scopes, and `clearLabel` spares none.
    this.catchUp(label)
    const { at } = this.generations.ofLabel(label)
    const followReset = async (): Promise<void> => {
      this.erasing.eraseBehind({ label }, at)
      this.behind(at, () => resetTogether(reached, 'resetAll', label))
      await this.options.onRemoteClear?.(label)
    }
    this.report(this.inRegistry(followReset))
  }

  private followLogout(label: string): void {
    const logout: Logout = { role: 'follower', phase: 'meanwhile' }
    const meanwhile = async (): Promise<void> => {
      // Like the leader, this tab must not load anything until the server has been told.
      await this.waitForLeader(label, logout)
      this.catchUp(label)
      await this.inRegistry(() => this.options.onRemoteClear?.(label))
    }
    this.underWay.set(label, logout)
    this.report(this.inRegistry(() => clearLabel(label, meanwhile)))
  }

  /** Any reset in `task` is a cascade of another tab's reset, which was at the given time. */
  behind(at: number, task: () => void): void {
    const outer = this.behindAt
    this.behindAt = at
    try {
      task()
    } finally {
      this.behindAt = outer
    }
  }

  private inRegistry<T>(task: () => T): T {
    return inFrame(newFrame(this.page.registry()), task)
  }

  private report(following: Promise<void>): void {
    following.catch((error: unknown) => this.page.onError('could not follow another tab', error))
  }

  private waitForLeader(label: string, logout: Logout): Promise<void> | undefined {
    const { at, isClearing } = this.generations.ofLabel(label)
    const left = Math.min(at + MAX_WAIT_MS - Date.now(), MAX_WAIT_MS)
    if (!isClearing || left <= 0) return
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, left)
      logout.goOn = () => {
        clearTimeout(timer)
        resolve()
      }
    })
  }

  /** The `clearLabel` of release 0.3 does not say when it is over, so this asks. */
  private logoutOf(label: string): Logout | undefined {
    const logout = this.underWay.get(label)
    return logout && isClearing(this.page.registry(), label) ? logout : undefined
  }

  private isBehind(label: string): boolean {
    return (
      this.followed.has(label) && this.generations.ofLabel(label).at > this.followed.get(label)!
    )
  }

  private catchUp(label: string): void {
    this.followed.set(label, this.generations.ofLabel(label).at)
  }
}
