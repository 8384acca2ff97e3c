// Where the lite entry keeps its scopes, so that the full entry's logout and tests reach them.
import { effectScope, type EffectScope } from 'vue'
import type { Callable } from '../view/shapes'
import type { Instance } from '../vue/instance'

/** What a lite handle knows. */
export interface LiteDefinition {
  name: string | undefined
  composable: Callable
  options: { name?: string; destroy?: boolean; destroyAfter?: number; labels?: readonly string[] }
  /** In development: where it was defined. */
  source?: string
}

export interface LiteScope {
  readonly definition: LiteDefinition
  /** Each consumer's effect scope, with the component or run that it belongs to. */
  readonly consumers: Map<EffectScope, Instance | null>
  /** The current run. There is none between `stop` and `start`, or after a run has thrown. */
  readonly run?: Instance
  /** The first half of a reset. */
  stop(label?: string): void
  /** The second half. Does nothing while there is a run. */
  start(): void
  dispose(reason?: string): void
  /** Does what the options ask, if it has no consumer. */
  endIfUnused(): void
}

interface LitePage {
  scopes: Map<LiteDefinition, LiteScope>
  /** How many resets are under way. The next run may want an unused scope, so those wait. */
  resets: number
  waiting: LiteScope[]
  /** Set by a test registry: what to run for a handle. With it, scopes are shared without a DOM. */
  composableOf?(definition: LiteDefinition): Callable
}

/** Under this key one of Vue's functions has the page, for every copy of this package, and a lite handle its definition. */
export const liteKey: unique symbol = /* @__PURE__ */ Symbol.for('vue-lifetimes.lite')

export const litePage = (): LitePage =>
  ((effectScope as { [liteKey]?: LitePage })[liteKey] ??= {
    scopes: new Map(),
    resets: 0,
    waiting: [],
  })

/** Undoes a `resets++`. After the last, the scopes that nobody has taken end. */
export function endLiteReset(page: LitePage): void {
  page.resets--
  for (const scope of page.waiting.splice(0)) scope.endIfUnused()
}

export const liteDefinitionOf = (handle: unknown): LiteDefinition | undefined =>
  (handle as { [liteKey]?: LiteDefinition } | undefined)?.[liteKey]

export const liteScopes = (matches: (definition: LiteDefinition) => unknown): LiteScope[] =>
  [...litePage().scopes.values()].filter((scope) => matches(scope.definition))
