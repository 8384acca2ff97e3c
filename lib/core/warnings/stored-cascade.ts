// A cascade resets only a running scope, so stored state that has no label may outlast a logout.
import { warn } from '../lifetime/errors'
import type { Run, Scope } from '../lifetime/records'

type StoringRun = Run & { stored?: { info: { key: string } }[] }

const resets = new WeakSet<object>()
const warned = new WeakSet<object>()

/** Notes the `reset` of a `useLifetime()`. */
export const noteOwnReset = (reset: object): void => void resets.add(reset)

/** A run has given `onReset` this callback, for the scope `source`. It may call `persist` afterwards. */
export function watchCascade(run: StoringRun, source: Scope | undefined, callback: object): void {
  if (resets.has(callback)) queueMicrotask(() => warnOfStoredCascade(run, source))
}

export function warnOfStoredCascade({ stored, scope }: StoringRun, source?: Scope): void {
  const { blueprint } = scope
  const key = stored?.[0]?.info.key
  const label = source?.blueprint.options.labels?.[0]
  if (!key || !label || blueprint.options.labels?.length || warned.has(blueprint)) return
  warned.add(blueprint)
  warn(
    blueprint.name,
    `'${key}' is stored, and a cascade resets it only while it is running, so it may outlast a logout`,
    `Give this handle the label too: { labels: ['${label}'] }.`,
  )
}
