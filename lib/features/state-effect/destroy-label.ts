import { resolveSlot, type Caller } from '../../core/caller/caller'
import { announceWipe, type Definition } from '../../core/handle/extension'
import { findScope } from '../../core/handle/share'
import { refuse, warn } from '../../core/lifetime/errors'
import type { Scope } from '../../core/lifetime/records'
import { resetScope } from '../../core/lifetime/reset'
import { isWaiting } from '../../core/lifetime/state'
import { isAppMounted } from '../../core/vue/app'
import { isHydrating } from '../../core/vue/instance'
import type { UseStateEffectOptions } from './types'

/** Resets the live scope if the caller's label asks for it. */
export function applyLabel(
  caller: Caller,
  definition: Definition,
  args: unknown[],
  seen: WeakSet<object>,
): void {
  const { destroyLabels, props } = (args[0] ?? {}) as UseStateEffectOptions
  if (destroyLabels === undefined) return
  if (!Array.isArray(destroyLabels)) {
    const fix = process.env.NODE_ENV !== 'production' && 'Use an array of strings.'
    refuse(definition.name, 'destroyLabels is invalid', fix)
  }
  const visitor = caller.instance ?? caller.consumer
  if (visitor && seen.has(visitor)) return
  const label = (props as { stateEffectDestroyLabel?: string } | undefined)?.stateEffectDestroyLabel
  if (process.env.NODE_ENV !== 'production' && !(props && 'stateEffectDestroyLabel' in props)) {
    const fix = 'Declare that prop on the component and pass its props: { destroyLabels, props }.'
    warn(definition.name, 'destroyLabels came without props.stateEffectDestroyLabel', fix)
  }
  if (!destroyLabels.includes(label)) return
  if (visitor) seen.add(visitor)

  const scope = findScope(caller, definition.slot)
  if (isTakingOver(caller) && (!scope || scope.run.inherited)) return
  if (!scope) return announceWipe(caller.registry, { target: resolveSlot(caller, definition.slot) })
  if (!isWaiting(scope)) scope.args = withLastAddons(args, scope)
  resetScope(scope, 'label', label)
}

/** A component that only brings a label need not know what the composable was started with. */
export function withLastAddons(args: unknown[], scope: Scope): unknown[] {
  const [options, ...rest] = args as (UseStateEffectOptions | undefined)[]
  const { addons } = (scope.args[0] ?? {}) as UseStateEffectOptions
  return addons && !options?.addons ? [{ ...options, addons }, ...rest] : args
}

/** Whether the caller is part of the page that the server rendered, label resets included. */
const isTakingOver = ({ instance, host }: Caller): boolean =>
  (instance && isHydrating(instance)) || !isAppMounted(host.app)
