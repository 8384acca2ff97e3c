import { keepUnused } from '../../core/handle/keep-unused'
import { pageRegistries } from '../../core/lifetime/context'

/** The part of `import.meta.hot` that tells of every update. */
export interface HotEvents {
  on?(event: string, listener: () => void): void
}

/** Vue reloads a component in the flush after the update, and a transition may delay its mount. */
export const SETTLING_MS = 1000

/** A saved component unmounts before its new version mounts. This keeps its scopes in between. */
export function keepScopesThroughUpdates(hot: HotEvents): void {
  let releases: (() => void)[] = []
  let timer: ReturnType<typeof setTimeout> | undefined
  const releaseSoon = (): void => {
    clearTimeout(timer)
    timer = setTimeout(() => releases.splice(0).forEach((release) => release()), SETTLING_MS)
  }
  hot.on?.('vite:beforeUpdate', () => {
    clearTimeout(timer)
    if (releases.length) return
    releases = pageRegistries().map((registry) => keepUnused(registry))
  })
  hot.on?.('vite:afterUpdate', releaseSoon)
  hot.on?.('vite:error', releaseSoon)
}
