import type { RegistryEvent, ScopeInfo } from '../../lib/index'
import type { Api } from './api'
import { TIMELINE_LIMITS, type Change } from './changes'
import { display } from './display'
import { errorText, scopeName } from '../names'
import { explain } from '../recording/history'

type CallEvent = Extract<RegistryEvent, { type: 'call' }>

export interface Timeline {
  event(event: RegistryEvent, detail?: string): void
  change(scope: ScopeInfo, change: Change): void
}

/** A layer whose events are grouped by scope. It hands devtools copies, never live state. */
export function addTimeline(api: Api, layerId: string): Timeline {
  api.addTimelineLayer({ id: layerId, label: 'Lifetimes', color: 0x42b883 })
  const add = (
    scope: ScopeInfo,
    type: string,
    detail: string,
    data: object,
    time = api.now(),
  ): void => {
    const name = scopeName(scope)
    api.addTimelineEvent({
      layerId,
      event: {
        time,
        groupId: `${layerId}:${scope.id}`,
        title: `${type} ${name}`,
        subtitle: detail,
        logType: type === 'error' || 'error' in data ? 'error' : 'default',
        data: { scope: name, ...data },
      },
    })
  }

  /** One event for a call that returns at once, and a second for the outcome of one that waits. */
  function addCall({ scope, name, args, after, onError }: CallEvent): void {
    const [time, began] = [api.now(), performance.now()]
    const call = { function: name, args: copyOf(args) }
    let state: 'executing' | 'pending' | 'over' = 'executing'
    const end = (verb: string, outcome: object): void => {
      const duration = `${(performance.now() - began).toFixed(1)} ms`
      const [detail, data] = [
        `${name}(), ${verb} after ${duration}`,
        { ...call, ...outcome, duration },
      ]
      if (state === 'pending') add(scope, 'end of call', detail, data)
      else add(scope, 'call', detail, data, time)
      state = 'over'
    }
    after((result) => end('returned', { result: copyOf(result) }))
    onError((error) => end('failed', { error: errorText(error) }))
    queueMicrotask(() => {
      if (state === 'over') return
      state = 'pending'
      add(scope, 'call', `${name}(), pending`, call, time)
    })
  }

  return {
    event(event, detail = explain(event)) {
      if (event.type === 'call') addCall(event)
      else add(event.scope, event.type, detail, { detail, consumers: event.scope.subscribers })
    },
    change: (scope, change) => add(scope, 'change', change.member, change),
  }
}

const copyOf = (value: unknown): unknown => display({ read: () => value }, TIMELINE_LIMITS)
