// Follows each `clearLabel` through its steps, and reports what it ended and what it left.
import type { ComponentInternalInstance } from 'vue'
import type { Logout, LogoutStep } from '../../lib/core/lifetime/logouts'
import type { ConsumerInfo, RegistryEvent, ScopeInfo } from '../../lib/index'
import { componentName, consumerName, currentPlace, handleName, scopeName } from '../names'
import type { LogoutItem, LogoutReport } from '../tab/protocol'
import { cascadeSource, explain } from './history'
import { liteFeed } from './lite'
import { storesWithState } from './stores'
import { componentAtWork } from './writers'

const MAX_REPORTS = 10
/** Under this key a <LabelBoundary> provides its content, which says whether it has ended. */
const CONTENT = Symbol.for('vue-lifetimes.content')

/** What a logout's report needs from the recorder. */
export interface Page {
  scopes(): ScopeInfo[]
  hasChanged(scope: ScopeInfo): boolean
  /** Whether the logout is one of the full entry, in this app's registry. */
  isOwn(logout: Logout): boolean
  /** The label has ended the scope's run. No event tells of that. */
  onCleared(scope: ScopeInfo, report: LogoutReport): void
  onOver(report: LogoutReport): void
}

/** Why an event came. `logout` is the one that it is a part of. */
export interface Explanation {
  detail: string
  logout?: LogoutReport
}

/** The same for every app's recorder, so that the chart can join their reports. */
const startTimes = new WeakMap<Logout, number>()

export class Logouts {
  /** Oldest first. Text and numbers alone. */
  readonly reports: LogoutReport[] = []
  /** How many steps it has recorded. */
  count = 0
  private readonly underWay = new Map<Logout, Account>()
  /** The scopes that have had no run since a logout ended theirs, each with that logout. */
  private readonly stopped = new WeakMap<ScopeInfo, LogoutReport>()
  /** By id: the handles that have called `persist`. What they store outlives their scopes. */
  private readonly storing = new Map<number, { labels: readonly string[]; item: LogoutItem }>()
  /** For each report: the handles whose stored values it has dealt with. */
  private readonly reported = new WeakMap<LogoutReport, Set<number>>()

  constructor(private readonly page: Page) {}

  noteStep({ type }: LogoutStep, logout: Logout): void {
    if (type === 'begin') this.begin(logout)
    const account = this.underWay.get(logout)
    if (!account) return
    this.count++
    account.report.hasBoundary = !!logout.hasBoundary
    // Right after these two steps, the label's runs end.
    if (type === 'begin' || type === 'restart') this.noteCleared(account)
    if (type !== 'end') return
    this.underWay.delete(logout)
    account.close(this.page)
    this.reported.set(account.report, account.handlesWithFate())
    for (const scope of this.page.scopes()) this.noteStoring(scope)
    this.reportStored(account.report)
    this.page.onOver(account.report)
  }

  explain(event: RegistryEvent): Explanation {
    const { type, scope } = event
    if (type === 'create' && this.noteStoring(scope))
      for (const report of this.reports) this.reportStored(report)
    const accounts = [...this.underWay.values()]
    if (type === 'unsubscribe') for (const it of accounts) it.lastToLeave.set(scope, event.consumer)
    if (type !== 'reset' && type !== 'dispose') return { detail: explain(event) }

    const stoppedBy = this.stopped.get(scope)
    this.stopped.delete(scope)
    if (type === 'reset' && stoppedBy) return { detail: `logout: ${explain(event)}` }
    if (!accounts.length) return { detail: explain(event) }
    // The core says "unused" for a cleared scope that nobody has come back to.
    if (stoppedBy && event.reason !== 'error' && event.reason !== 'manual')
      return { detail: `logout: clearLabel("${stoppedBy.label}") ended it`, logout: stoppedBy }
    // Logouts of two labels may overlap, and neither has left what ends while it is under way.
    return accounts.map((it) => it.noteEnd(event)).at(-1)!
  }

  private begin(logout: Logout): void {
    if (!startTimes.has(logout)) startTimes.set(logout, Date.now())
    const account = new Account(logout, startTimes.get(logout)!)
    this.underWay.set(logout, account)
    if (this.reports.push(account.report) > MAX_REPORTS) this.reports.shift()
  }

  private noteCleared(account: Account): void {
    const { logout, report } = account
    const isOwn = this.page.isOwn(logout)
    account.noteStores()
    for (const scope of this.page.scopes()) {
      this.noteStoring(scope)
      // It has no state to end or to leave.
      if (scope.clearedBy !== undefined) continue
      account.noteScope(scope)
      const isReached = isOwn || liteFeed().scopes.has(scope)
      if (!isReached || !scope.labels.includes(report.label)) continue
      this.stopped.set(scope, report)
      for (const it of this.underWay.values()) it.noteStopped(scope, report.label)
      this.page.onCleared(scope, report)
    }
  }

  /** Returns whether the handle is new to the list. */
  private noteStoring(scope: ScopeInfo): boolean {
    const { stored, handleId, labels, keyed } = scope
    if (!stored?.length || this.storing.has(handleId)) return false
    const keys = stored.map((it) => `"${it.key}"`).join(', ')
    const reasons = [keyed ? `stored as ${keys} and the like` : `stored as ${keys}`]
    const item: LogoutItem = { kind: 'storage', name: handleName(scope), reasons }
    this.storing.set(handleId, { labels, item })
    return true
  }

  /** Also for a handle that first runs later: it may read what an earlier page has stored. */
  private reportStored(report: LogoutReport): void {
    const known = this.reported.get(report)
    for (const [handleId, { labels, item }] of this.storing) {
      if (!known || known.has(handleId) || labels.includes(report.label)) continue
      known.add(handleId)
      report.left.push(item)
    }
  }
}

type EndEvent = Extract<RegistryEvent, { type: 'reset' | 'dispose' }>

/** One logout while it is under way. Only its report outlives it. */
class Account {
  readonly report: LogoutReport
  readonly lastToLeave = new Map<ScopeInfo, ConsumerInfo>()
  /** The scopes that ran for the old user, each with who held it then. */
  private readonly old = new Map<ScopeInfo, ConsumerInfo[]>()
  private readonly ended = new Set<ScopeInfo>()
  private readonly wasReset = new Set<ScopeInfo>()
  private stores = new Map<string, string[]>()

  constructor(
    readonly logout: Logout,
    time: number,
  ) {
    const component = componentAtWork()
    const caller = [component && componentName(component), currentPlace()].filter(Boolean)
    this.report = {
      label: logout.label,
      time,
      calledBy: logout.isFollowed ? 'another tab' : caller.join(', at '),
      isBare: !!logout.isBare,
      hasBoundary: false,
      isOver: false,
      ended: [],
      left: [],
    }
  }

  noteScope(scope: ScopeInfo): void {
    if (!this.old.has(scope)) this.old.set(scope, scope.consumers)
  }

  noteStores(): void {
    this.stores = storesWithState()
  }

  /** A logout of `label`, which may be another one, has ended the scope's run. */
  noteStopped(scope: ScopeInfo, label: string): void {
    if (!this.old.has(scope)) return
    this.wasReset.add(scope)
    const isOwn = label === this.report.label
    this.addEnded(
      scope,
      isOwn ? 'has the label' : `clearLabel("${label}") ended it, during the logout`,
    )
  }

  /** The first reason counts. */
  private addEnded(scope: ScopeInfo, reason: string): void {
    if (this.ended.has(scope)) return
    this.ended.add(scope)
    this.report.ended.push(itemOf(scope, [reason]))
  }

  /** A scope has been reset or disposed, and not by the label. */
  noteEnd(event: EndEvent): Explanation {
    const { scope } = event
    const detail = explain(event)
    // A hot reload carries the state over.
    if (!this.old.has(scope) || this.ended.has(scope) || event.reason === 'hmr') return { detail }
    if (event.type === 'reset' || event.reason === 'reset') this.wasReset.add(scope)
    const source = cascadeSource(event)
    if (source) {
      this.addEnded(scope, `a cascade from ${scopeName(source)}`)
      return { detail, logout: this.report }
    }
    const consumer = event.reason === 'unused' && this.lastToLeave.get(scope)
    if (!consumer) {
      this.addEnded(scope, `${plainReason(event, detail)}, during the logout`)
      return { detail }
    }
    const reason = `its last consumer, ${consumerName(consumer)}, ${this.howItLeft(scope, consumer)}`
    this.addEnded(scope, reason)
    return { detail: `logout: ${reason}` }
  }

  private howItLeft({ keyed }: ScopeInfo, { instance, scope }: ConsumerInfo): string {
    if (instance && isTakenAway(instance)) return 'left when the boundary unmounted it'
    // A lite scope lets go of what it uses before its own end is reported.
    const isEnding = scope && !scope.subscribers && scope.value === undefined && !scope.pending
    if (scope && (isEnding || this.ended.has(scope))) return 'ended with the logout'
    return keyed ? 'stopped using this key during the logout' : 'left during the logout'
  }

  close(page: Page): void {
    const { report, logout } = this
    const endedStores = new Set(logout.endedStores)
    for (const id of endedStores)
      report.ended.push({ kind: 'store', name: id, reasons: ['has the label'] })
    const stores = [...this.stores].filter(([id]) => !endedStores.has(id))
    report.left = [
      ...this.leftScopes(page),
      ...this.leftComponents(),
      ...stores.map(([name, reasons]): LogoutItem => ({ kind: 'store', name, reasons })),
    ]
    report.isOver = true
  }

  /** The handles whose stored value a reset has erased, or that are listed as a stored scope. */
  handlesWithFate(): Set<number> {
    const scopes = [...this.old.keys()].filter((it) => this.wasReset.has(it) || !this.ended.has(it))
    // Its other keys may be stored too.
    return new Set(scopes.filter((it) => !it.keyed).map((it) => it.handleId))
  }

  /** The likeliest leak first. */
  private leftScopes(page: Page): LogoutItem[] {
    const { label } = this.report
    const users = this.usersOfEnded()
    const rank = (scope: ScopeInfo): number =>
      +scope.labels.includes(label) * 4 + +users.has(scope) / 2 + reasonsOf(scope).length
    const reasonsOf = (scope: ScopeInfo): string[] =>
      [
        scope.labels.includes(label) && 'has the label, but this clearLabel cannot reach it',
        users.has(scope) && `uses ${scopeName(users.get(scope)!)}`,
        page.hasChanged(scope) && 'has changed',
        !!scope.stored && 'is stored',
      ].filter((it) => it !== false)
    return [...this.old.keys()]
      .filter((it) => !this.ended.has(it))
      .sort((a, b) => rank(b) - rank(a))
      .map((it) => itemOf(it, reasonsOf(it)))
  }

  /** For each scope that held an ended one, however indirectly: that one. */
  private usersOfEnded(): Map<ScopeInfo, ScopeInfo> {
    const users = new Map([...this.ended].map((it) => [it, it]))
    for (const [held, ended] of users) {
      for (const { scope } of this.old.get(held) ?? [])
        if (scope && !users.has(scope)) users.set(scope, ended)
    }
    return users
  }

  /** Those that held an ended scope and are still mounted, so that their own refs are the old user's. */
  private leftComponents(): LogoutItem[] {
    const byName = new Map<string, { instances: Set<object>; held: Set<string> }>()
    for (const scope of this.ended) {
      for (const { instance } of this.old.get(scope) ?? []) {
        if (!instance || instance.isUnmounted || isTakenAway(instance)) continue
        const name = componentName(instance)
        const group = byName.get(name) ?? { instances: new Set(), held: new Set() }
        byName.set(name, group)
        group.instances.add(instance)
        group.held.add(handleName(scope))
      }
    }
    return [...byName].map(([name, { instances, held }]) => ({
      kind: 'component',
      name: instances.size > 1 ? `${name} × ${instances.size}` : name,
      reasons: [...held].map((it) => `holds ${it}`),
    }))
  }
}

const itemOf = (scope: ScopeInfo, reasons: string[]): LogoutItem => ({
  kind: 'scope',
  name: scopeName(scope),
  scopeId: scope.id,
  reasons,
})

const plainReason = (event: EndEvent, detail: string): string =>
  event.type === 'reset' ? `a reset (${detail})` : detail.replace(/^\w+: /, '')

const isTakenAway = (instance: ComponentInternalInstance): boolean =>
  !!(instance as { provides?: Record<symbol, { ended?: boolean }> }).provides?.[CONTENT]?.ended
