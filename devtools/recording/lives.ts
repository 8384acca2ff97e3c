import { getCurrentInstance } from 'vue'
import type { RegistryEvent, ScopeInfo } from '../../lib/index'
import { shortSource } from '../editor'
import { componentName, currentPlace, handleName, scopeName } from '../names'
import { FAILED, type Life, type Mark } from '../tab/protocol'

const MAX_PAST = 500
const MAX_COUNTS = 60
const MAX_MARKS = 30
/** Changes of a count that are closer than this, in milliseconds, are one. */
const MOMENT = 40
/** `clearLabel` lets the page render between one scope and the next. */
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
      labels: [...scope.labels],
      source: shortSource(scope),
      grace: scope.options.destroyAfter,
      start: scope.createdAt,
      counts: [[scope.createdAt, scope.subscribers]],
      marks: [],
    }
    this.all.set(scope.id, life)
    return life
  }

  note(event: RegistryEvent, detail: string): void {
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
    if (event.type === 'error') this.mark(life, 'error', detail)
    if (event.type === 'reset' && event.reason === 'hmr') {
      this.mark(life, 'reload', 'its file was saved, and its state was carried over')
    } else if (event.type === 'reset' && !this.cleared.delete(life.id)) {
      this.mark(life, 'reset', detail, event.label)
    }
    const wasMarked = event.type === 'dispose' && this.cleared.delete(life.id)
    if (event.type === 'dispose' && event.reason === 'reset' && !wasMarked)
      this.mark(life, 'reset', detail, event.label)
    if (event.type === 'dispose') this.end(life, detail)
    else if (event.type === 'error' && isNew) this.end(life, 'error: its composable failed')
    else if (life.end === undefined) count(life, event.scope.subscribers)
  }

  /** `clearLabel` leaves a scope that nobody holds stopped, and no event tells of that. */
  noteCleared(scopes: ScopeInfo[]): void {
    for (const scope of scopes) {
      const label = scope.clearedBy
      if (label === undefined || scope.subscribers || this.cleared.has(scope.id)) continue
      const life = this.add(scope)
      this.cleared.add(scope.id)
      this.mark(life, 'reset', `label "${label}"`, label)
      life.counts.push([life.marks.at(-1)!.time, 0])
    }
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
    if (life.marks.push({ type, time, text, label }) > MAX_MARKS) life.marks.shift()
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
