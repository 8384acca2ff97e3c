import type { RegistryEvent, ScopeInfo } from '../../lib/index'
import type { Api } from './api'
import { display, TIMELINE_LIMITS } from './display'
import { errorText, scopeName } from '../names'
import { explain } from '../recording/history'
import type { Change } from '../recording/changes'
import type { Call, CallEvent } from '../recording/writers'
import { groupsLeft, nameOfItem, UNSEEN } from '../tab/logout-text'
import type { LogoutItem, LogoutReport } from '../tab/protocol'

const MAX_ITEMS = 100

export interface Timeline {
  event(event: RegistryEvent, detail?: string, call?: Call): void
  change(scope: ScopeInfo, change: Change, call?: Call): void
  logout(report: LogoutReport): void
}

/** A layer that groups a call with its changes, and other events by scope. It hands devtools copies, never live state. */
export function addTimeline(api: Api, layerId: string): Timeline {
  api.addTimelineLayer({ id: layerId, label: 'Lifetimes', color: 0x42b883 })
  const add = (scope: ScopeInfo, type: string, detail: string, data: object, call?: Call): void => {
    const name = scopeName(scope)
    api.addTimelineEvent({
      layerId,
      event: {
        time: api.now(),
        groupId: call ? `${layerId}:call:${call.id}` : `${layerId}:${scope.id}`,
        title: `${type} ${name}`,
        subtitle: detail,
        logType: type === 'error' || 'error' in data ? 'error' : 'default',
        data: { scope: name, ...data },
      },
    })
  }

  /** One event for a call that returns at once, and a second for the outcome of one that waits. */
  function addCall({ scope, name, args, after, onError }: CallEvent, group?: Call): void {
    const began = performance.now()
    const call = { function: name, args: copyOf(args) }
    let state: 'executing' | 'pending' | 'over' = 'executing'
    const end = (verb: string, outcome: object): void => {
      const duration = `${(performance.now() - began).toFixed(1)} ms`
      const [detail, data] = [
        `${name}(), ${verb} after ${duration}`,
        { ...call, ...outcome, duration },
      ]
      if (state === 'pending') add(scope, 'end of call', detail, data, group)
      else add(scope, 'call', detail, data, group?.hasWritten ? group : undefined)
      state = 'over'
    }
    after((result) => end('returned', { result: copyOf(result) }))
    onError((error) => end('failed', { error: errorText(error) }))
    queueMicrotask(() => {
      if (state === 'over') return
      state = 'pending'
      add(scope, 'call', `${name}(), pending`, call, group)
    })
  }

  return {
    event(event, detail = explain(event), call) {
      if (event.type === 'call') addCall(event, call)
      else add(event.scope, event.type, detail, { detail, consumers: event.scope.subscribers })
    },
    change: (scope, change, call) =>
      add(scope, 'change', `${change.path}, by ${change.writer}`, change, call),
    logout(report) {
      const { label, calledBy, ended, left } = report
      const groups = groupsLeft(report).map(({ title, items }) => [title, linesOf(items)])
      api.addTimelineEvent({
        layerId,
        event: {
          time: api.now(),
          title: `logout "${label}"`,
          subtitle: `${ended.length} ended, ${left.length} left`,
          data: { calledBy, ended: linesOf(ended), left: Object.fromEntries(groups), note: UNSEEN },
        },
      })
    },
  }
}

function linesOf(items: LogoutItem[]): string[] {
  const lines = items
    .slice(0, MAX_ITEMS)
    .map((it) => [nameOfItem(it), it.reasons.join(', ')].filter(Boolean).join(': '))
  const hidden = items.length - lines.length
  return hidden ? [...lines, `(cut short: ${hidden} more)`] : lines
}

const copyOf = (value: unknown): unknown => display({ read: () => value }, TIMELINE_LIMITS)
