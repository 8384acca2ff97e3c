import { currentCause } from '../../lib/core/lifetime/devtools'
import type { DisposeReason, RegistryEvent, ScopeInfo } from '../../lib/index'
import { consumerName, currentPlace, errorText, scopeName } from '../names'

/** An event as text alone, so that it keeps no state and no component alive. */
export interface Entry {
  number: number
  time: number
  type: RegistryEvent['type'] | 'consumers'
  scope: string
  detail: string
}

const RECENT = 200
const EARLIER = 100
/** How many of a tick's consumers are named. */
const NAMED = 6

/** The latest events, and apart from them the older ones that matter. */
export class History {
  /** Oldest first, as are the lists in `earlier`. */
  readonly recent: Entry[] = []
  /** Each kind has its own bound, so that unmounting a list pushes out no reset. */
  readonly earlier: Partial<Record<Entry['type'], Entry[]>> = { reset: [], error: [], dispose: [] }

  /** This tick's one entry for all the consumers that have come or left. */
  private folded: { entry: Entry; joined: number; left: number; names: string[] } | undefined

  add(entry: Entry): void {
    if (entry.type === 'subscribe' || entry.type === 'unsubscribe') this.fold(entry)
    else this.push(entry)
  }

  private fold({ type, scope, detail, ...when }: Entry): void {
    if (!this.folded) {
      const entry: Entry = { ...when, type: 'consumers', scope: '', detail: '' }
      this.folded = { entry, joined: 0, left: 0, names: [] }
      this.push(entry)
      queueMicrotask(() => (this.folded = undefined))
    }
    const { folded } = this
    const verb = type === 'subscribe' ? 'joined' : 'left'
    folded[verb]++
    if (folded.names.length < NAMED) folded.names.push(`${detail} ${verb} ${scope}`)
    const { joined, left, names, entry } = folded
    entry.scope = [joined && `+${joined}`, left && `−${left}`].filter(Boolean).join(' ')
    entry.detail = names.join(', ') + (joined + left > NAMED ? ', …' : '')
  }

  private push(entry: Entry): void {
    if (this.recent.push(entry) <= RECENT) return
    const oldest = this.recent.shift()!
    const kept = this.earlier[oldest.type]
    if (kept && kept.push(oldest) > EARLIER) kept.shift()
  }
}

const whyDisposed: Record<DisposeReason, string> = {
  unused: 'its last consumer left',
  timeout: 'destroyAfter ran out',
  evicted: 'it was an unused key beyond maxUnused',
  manual: 'dispose() was called',
  reset: 'reset while nobody held it',
  error: 'its composable failed',
  registry: 'its registry was disposed',
}

/** The scope whose reset has led to this reset or disposal, by way of `onReset`. */
export function cascadeSource(event: RegistryEvent): ScopeInfo | undefined {
  const cause = currentCause()
  if (cause?.type !== 'cascade' || (event.type !== 'reset' && event.type !== 'dispose')) return
  // The callback may also start a cleared scope, or leave one unused.
  const isAsked = event.reason === 'manual' || event.reason === 'reset'
  return isAsked ? (cause.source as ScopeInfo | undefined) : undefined
}

export function explain(event: RegistryEvent): string {
  const source = cascadeSource(event)
  if (source) return `a cascade from ${scopeName(source)}`
  switch (event.type) {
    case 'create':
      return ''
    case 'subscribe':
    case 'unsubscribe':
      return consumerName(event.consumer)
    case 'call':
      return `${event.name}()`
    case 'error':
      return errorText(event.error)
    case 'dispose':
      return `${event.reason}: ${whyDisposed[event.reason]}${event.label ? `, by label "${event.label}"` : ''}`
    case 'reset': {
      const why = event.label === undefined ? event.reason : `label "${event.label}"`
      const place = event.reason !== 'hmr' && currentPlace(event.trace)
      const who = event.consumer ? `, by ${consumerName(event.consumer)}` : ''
      return why + who + (place ? `, at ${place}` : '')
    }
  }
}
