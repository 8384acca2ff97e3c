// A reset or a logout orders the scopes of the full entry and of lite as one graph.
import { runBehind } from './frames'
import { asRun } from './holders'
import { liteScopes, type LiteScope } from './lite-page'
import type { Holder, Scope } from './records'

export type AnyScope = Scope | LiteScope

export const isLite = (scope: AnyScope): scope is LiteScope => 'definition' in scope

/** The scope whose run is behind a consumer, if one is. */
export function scopeBehind(holder: Holder | null | undefined): AnyScope | undefined {
  const run = asRun(holder ?? undefined) ?? runBehind(holder)
  if (run || !holder || !('uid' in holder) || holder.uid >= 0) return run?.scope
  // A lite run of release 0.3 does not name its scope.
  const { liteScope } = holder as { liteScope?: LiteScope }
  return liteScope ?? liteScopes(() => true).find((it) => it.run === holder)
}

/** The scopes whose runs hold this one. */
export const dependentsInBoth = (scope: AnyScope): AnyScope[] =>
  [...scope.consumers.values()].flatMap((holder) => scopeBehind(holder) ?? [])
