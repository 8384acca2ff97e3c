import { provide } from 'vue'
import type { Caller } from '../caller/caller'
import { newSlot, subtreesKey } from '../lifetime/context'
import { fail } from '../lifetime/errors'
import { runBehind } from '../lifetime/frames'
import type { Scope, Subtrees, View } from '../lifetime/records'
import { addView, ResultView } from '../lifetime/views'
import { componentName, injectableIn, isPastSetup, type Instance } from '../vue/instance'
import { kindOf, type Definition } from './extension'

/** The component whose setup is calling, if one is. */
export const componentInSetup = ({ instance }: Caller): Instance | undefined =>
  instance && !runBehind(instance) && !isPastSetup(instance) ? instance : undefined

/** Gives the calling component and its descendants a slot of their own. */
export function openSubtree(caller: Caller, definition: Definition, args: unknown[]): Caller {
  const instance =
    componentInSetup(caller) ??
    fail(
      definition.name,
      'provide() was called outside setup()',
      process.env.NODE_ENV !== 'production' &&
        "Call it in a component's setup(), or use acquire() to hold the app-wide scope.",
    )
  const seen = instance.provides[subtreesKey] as Subtrees | undefined
  // A provider keeps one map, so that each of its private scopes sees the others.
  const subtrees = seen && seen !== injectableIn(instance)?.[subtreesKey] ? seen : new Map(seen)
  subtrees.set(kindOf(definition)?.slotFor?.(definition, args) ?? definition.slot, {
    slot: newSlot(),
    provider: componentName(instance) ?? 'Anonymous',
    injectable: instance.parent?.provides,
    args,
    subtrees,
  })
  provide(subtreesKey, subtrees)
  return { ...caller, subtrees }
}

/** Passes what the run has provided on to the descendants of a component that is in its setup. */
export function passOnProvided(scope: Scope, instance: Instance): void {
  for (const key of Reflect.ownKeys(scope.run.standIn.provided ?? {})) {
    const views = (scope.providedViews ??= Object.create(null)) as Record<PropertyKey, View>
    if (!views[key]) addView((views[key] = new ResultView(scope, key)))
    // Gives the component an object of its own to provide in.
    provide(key, undefined)
    // A getter, because a primitive has no view that could follow a reset.
    Object.defineProperty(instance.provides, key, {
      get: () => views[key]!.value,
      set(this: object, value: unknown) {
        Object.defineProperty(this, key, { value, writable: true, configurable: true })
      },
    })
  }
}
