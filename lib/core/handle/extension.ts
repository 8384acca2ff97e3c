// The one interface through which features extend handles and registries.
import type { Caller, CallerHooks } from '../caller/caller'
import type { LogoutListener } from '../lifetime/logouts'
import type { Blueprint, LifetimeHooks, RegistryState, Scope, Slot } from '../lifetime/records'
import type { SharedOptions } from './types'

/**
 * A feature's part in the lives of scopes. In `definition.extensions` it hears of one handle's
 * scopes, and in `registry.extensions` of all that registry's. Every hook is optional.
 */
export interface Extension extends LifetimeHooks, CallerHooks {
  name: string
  /** On a handle: what calling it does, in place of `share`. */
  call?(caller: Caller, definition: Definition, args: unknown[]): Access
  /** On a handle with many scopes: where the one for these arguments lives. */
  slotFor?(definition: Definition, args: unknown[]): Slot
  /** On such a handle: what tells this scope from the others. */
  keyOf?(scope: Scope): unknown
  /** A call has made a scope, which is about to start. */
  onCreate?(scope: Scope, caller: Caller): void
  /** On a registry: a reset or dispose was asked for, also of scopes that have not started. */
  onWipe?(wipe: Wipe): void
  /** On a registry: hears the steps of its logouts. Without this, a logout comes as two wipes. */
  onLogout?: LogoutListener
}

/**
 * A wipe is a request to reset or dispose: a handle or one of its slots, a label, or all but some.
 * Unlike a `Reset`, it also covers scopes that are not live, whose stored or sent state must go.
 */
export type Wipe =
  | { target: Definition | Slot; isDisposal?: boolean }
  /** `isWaiting` marks the wipe before a logout's `meanwhile`. */
  | { label: string; isWaiting?: boolean }
  | { spares(definition: Definition): boolean; except: Set<string | Definition> }

/** What one call of a handle gives. */
export interface Access {
  readonly value: unknown
  readonly scope: Scope | undefined
}

/** A wrapper around a view gives the view under this key, so that `useStatus` and the like take both. */
export const wrappedKey: unique symbol = /* @__PURE__ */ Symbol.for('vue-lifetimes.2.wrapped')

/** Everything a handle knows. */
export interface Definition extends Blueprint {
  id: number
  /** Where its app-wide scope lives. */
  slot: Slot
  options: SharedOptions
  extensions: Extension[]
  /** Where it was defined, in development. */
  source?: string
}

export const definitionOfScope = (scope: Scope): Definition => scope.blueprint as Definition

export const extensionsOf = (registry: RegistryState): Extension[] =>
  registry.extensions as Extension[]

export const extensionNamed = (registry: RegistryState, name: string): Extension | undefined =>
  extensionsOf(registry).find((it) => it.name === name)

/** The extension that takes over the handle's calls: that of keys, or of a drop-in. */
export function kindOf(definition: Definition): Extension | undefined {
  for (const extension of definition.extensions) if (extension.call) return extension
}

export function announceWipe(registry: RegistryState, wipe: Wipe): void {
  for (const extension of registry.extensions as Extension[]) extension.onWipe?.(wipe)
}

/** Whether a wipe resets the scope in this slot, whether or not that scope is live. */
export function isResetBy(wipe: Wipe, definition: Definition, slot: Slot): boolean {
  if ('label' in wipe) return !!definition.options.labels?.includes(wipe.label)
  if ('spares' in wipe) return !wipe.spares(definition)
  return !wipe.isDisposal && (wipe.target === slot || wipe.target === definition)
}
