// Who is writing now: a call of a view's function, or else a component or a file.
import { getCurrentInstance, type ComponentInternalInstance } from 'vue'
import { currentCause } from '../../lib/core/lifetime/devtools'
import { captureStack, framesOf } from '../../lib/core/warnings/call-site'
import type { RegistryEvent, ScopeInfo } from '../../lib/index'
import { componentName, currentPlace, scopeName, splitPlace } from '../names'
import { liteFeed } from './lite'

export type CallEvent = Extract<RegistryEvent, { type: 'call' }>

export interface Call {
  id: number
  /** The function's name, and the same with its scope's. */
  name: string
  title: string
  /** Whether a change has been put down to it. */
  hasWritten: boolean
}

export interface Writer {
  text: string
  call?: Call
}

let lastCallId = 0

export class Writers {
  /** The calls that began in this tick and have not ended, and the async ones from earlier ticks. */
  private recent: Call[] = []
  private readonly pending = new Set<Call>()
  private readonly justReset = new Set<ScopeInfo>()

  noteCall({ scope, name, after, onError }: CallEvent): Call {
    const title = name === scope.name ? `${name}()` : `${scopeName(scope)}.${name}()`
    const call = { id: ++lastCallId, name, title, hasWritten: false }
    const end = (): void => {
      this.recent = this.recent.filter((it) => it !== call)
      this.pending.delete(call)
    }
    after(end)
    onError(end)
    if (this.recent.push(call) === 1) {
      queueMicrotask(() => this.recent.splice(0).forEach((it) => this.pending.add(it)))
    }
    return call
  }

  /** Its views are about to move to the new run. */
  noteReset(scope: ScopeInfo): void {
    this.justReset.add(scope)
    queueMicrotask(() => this.justReset.delete(scope))
  }

  /** No event tells when an async function pauses or goes on, so this looks at the stack. */
  current(scope: ScopeInfo): Writer {
    const cause = currentCause()?.type
    if (cause === 'tab') return { text: 'another tab' }
    const trace = captureStack(50)
    const frames = framesOf(trace)
    const isOnStack = (name: string): boolean =>
      frames.some((frame) => frame.match(/([\w$]+)(?: \[as \w+\])?(?: \(|@)/)?.[1] === name)
    const isReset = liteFeed().scopes.has(scope)
      ? isOnStack('moveTo')
      : this.justReset.has(scope) && isOnStack('wake')
    if (isReset) return { text: 'a reset' }
    if (cause === 'storage') return { text: 'a stored value' }
    if (isOnStack('applyEdit')) return { text: 'an edit in the devtools' }
    const { name, file } = splitPlace(currentPlace(trace.stack) ?? '')
    const named = [...this.pending, ...this.recent]
      .reverse()
      .find((it) => it.name === name || isOnStack(it.name))
    const call = named ?? (isOnStack('watchCall') ? this.recent.at(-1) : undefined)
    if (call) return { text: call.title, call }
    const component = componentAtWork()
    const who = [name && `${name}()`, component && componentName(component)].filter(Boolean)
    const parts = [who.join(' in '), file].filter(Boolean)
    return { text: parts.join(', at ') || 'code outside your own files' }
  }
}

/** The component that is in its setup or a hook, or whose DOM listener is running. */
export function componentAtWork(): ComponentInternalInstance | undefined {
  const instance = getCurrentInstance()
  // A run stands in for a component, and has no tree.
  if (instance) return 'subTree' in instance ? instance : undefined
  const element = globalThis.event?.currentTarget as
    { __vnode?: { ctx?: ComponentInternalInstance } } | undefined
  return element?.__vnode?.ctx
}
