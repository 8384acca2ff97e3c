import { EffectScope } from 'vue'
import type { RegistryEvent, ScopeInfo } from '../../lib/index'

interface Feed {
  scopes: Set<ScopeInfo>
  listeners: Set<(event: RegistryEvent) => void>
}

/** Lite scopes are in no registry. In development the lite entry describes them here. */
export const liteFeed = (): Feed =>
  ((EffectScope as unknown as Record<symbol, Feed>)[Symbol.for('vue-lifetimes.lite.devtools')] ??= {
    scopes: new Set(),
    listeners: new Set(),
  })
