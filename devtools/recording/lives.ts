import { getCurrentInstance } from 'vue'
import type { RegistryEvent, ScopeInfo } from '../../lib/index'
import { shortSource } from '../editor'
import { componentName, currentPlace, handleName, inOneLine, scopeName } from '../names'
import { FAILED, type Life, type LogoutReport, type Mark } from '../tab/protocol'
import type { Explanation } from './logouts'

const MAX_PAST = 500
const MAX_COUNTS = 60
const MAX_MARKS = 30
const MAX_KEY_LENGTH = 10_000
/** Changes of a count that are closer than this, in milliseconds, are one. */
const MOMENT = 40
/** The new runs of one `resetLabel` may take their time. */
const SWEEP_GAP = 250

/** What each scope, live or past, has been through. Text and numbers alone. */
export class Lives {
  readonly all = new Map<number, Life>()
  private readonly past = new Set<number>()
  /** The scopes whose reset has its mark already, though their next run is yet to start. */
  private readonly cleared = new Set<number>()
  /** The label reset that is under way, and the scopes that it has reached. */
  private sweep: { label: string; time: number; lastAt: number; reached: Set<number> } | undefined

  /** For a scope that started before anyone was recording. */
  add(scope: ScopeInfo): Life {
    const life: Life = this.all.get(scope.id) ?? {
      id: scope.id,
      handleId: scope.handleId,
      name: scopeName(scope),
      handle: handleName(scope),
      keyed: scope.keyed && !scope.provider,
      key: scope.keyed ? keyText(scope.key) : undefined,
      labels: [...scope.labels],
      source: shortSource(scope),
      grace: scope.options.destroyAfter,
      start: scope.createdAt,
      unusedSince: scope.createdAt,
      counts: [[scope.createdAt, scope.subscribers]],
      marks: [],
    }
    this.all.set(scope.id, life)
    return life
  }

  note(event: RegistryEvent, { detail, logout }: Explanation): void {
    const isNew = !this.all.has(event.scope.id)
    const life = this.add(event.scope)
    if (event.type === 'create') {
      life.startedBy = starter()
      if (life.end !== undefined && life.end - life.start >= MOMENT)
        life.counts.push([life.end, FAILED])
      // A failed scope that has been tried again, or one that reported an error as it started.
      Object.assign(life, { name: scopeName(event.scope), end: undefined, ending: undefined })
      this.past.delete(life.id)
    }
    if (event.type === 'unsubscribe') life.unusedSince = Date.now()
    if (event.type === 'error') this.mark(life, 'error', detail)
    if (event.type === 'reset' || event.type === 'dispose') {
      const isReset = event.type === 'reset' || event.reason === 'reset'
      const wasMarked = this.cleared.delete(life.id)
      if (event.reason === 'hmr')
        this.mark(life, 'reload', 'its file was saved, and its state was carried over')
      else if (isReset && !wasMarked && logout) markLogout(life, detail, logout)
      else if (isReset && !wasMarked) this.mark(life, 'reset', detail, event.label)
    }
    if (event.type === 'dispose') this.end(life, detail)
    else if (event.type === 'error' && isNew) this.end(life, 'error: its composable failed')
    else if (life.end === undefined) count(life, event.scope.subscribers)
  }

  /** A logout has ended the scope's run. Its next event may come much later, or never. */
  noteCleared(scope: ScopeInfo, logout: LogoutReport): void {
    const life = this.add(scope)
    const { label, calledBy, time } = logout
    this.cleared.add(scope.id)
    if (life.marks.some((it) => it.time === time && it.label === label)) return
    markLogout(life, `label "${label}"${calledBy && `, by ${calledBy}`}`, logout)
    if (!scope.subscribers) life.counts.push([Date.now(), 0])
  }

  private end(life: Life, ending: string): void {
    Object.assign(life, { end: Date.now(), ending })
    // Its last consumer left a moment ago, which is no stretch of its own.
    const [since, consumers] = life.counts.at(-1)!
    if (life.counts.length > 1 && !consumers && Date.now() - since < MOMENT) life.counts.pop()
    if (this.past.add(life.id).size <= MAX_PAST) return
    const [oldest] = this.past
    this.past.delete(oldest!)
    this.all.delete(oldest!)
  }

  private mark(life: Life, type: Mark['type'], text: string, label?: string): void {
    const time = label === undefined ? Date.now() : this.timeOfSweep(label, life.id)
    addMark(life, { type, time, text, label })
  }

  /** One label reset gives all its marks one time, by which the chart joins them. */
  private timeOfSweep(label: string, id: number): number {
    let { sweep } = this
    if (sweep?.label !== label || sweep.reached.has(id) || Date.now() - sweep.lastAt > SWEEP_GAP) {
      sweep = this.sweep = { label, time: Date.now(), lastAt: 0, reached: new Set() }
    }
    sweep.reached.add(id)
    sweep.lastAt = Date.now()
    return sweep.time
  }
}

function addMark({ marks }: Life, mark: Mark): void {
  if (marks.push(mark) > MAX_MARKS) marks.shift()
}

const markLogout = (life: Life, text: string, { time, label }: LogoutReport): void =>
  addMark(life, { type: 'reset', time, text, label, isLogout: true })

function keyText(key: unknown): string {
  const text = inOneLine(key)
  return text.length > MAX_KEY_LENGTH ? `${text.slice(0, MAX_KEY_LENGTH)}… (cut short)` : text
}

/** A component is named without a stack, which would cost more than the scope's start. */
function starter(): string | undefined {
  const instance = getCurrentInstance()
  return instance && 'subTree' in instance ? componentName(instance) : currentPlace()
}

function count({ counts }: Life, consumers: number): void {
  const last = counts.at(-1)!
  if (last[1] === consumers) return
  if (Date.now() - last[0] >= MOMENT) counts.push([Date.now(), consumers])
  else if (counts.at(-2)?.[1] === consumers) counts.pop()
  else last[1] = consumers
  // The first stays, because the bar begins there.
  if (counts.length > MAX_COUNTS) counts.splice(1, 1)
}
