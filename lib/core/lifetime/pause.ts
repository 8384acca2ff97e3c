import type { Scope } from './records'

/**
 * Pauses or resumes the scope's watchers, by the reasons that are true now. Whoever changes a
 * reason calls this, so that no feature undoes or outlasts another's pause.
 */
export function updatePause(scope: Scope): void {
  const { blueprint, registry, consumers, run } = scope
  const isPaused =
    (blueprint.options.pauseWhenUnused && !consumers.size) ||
    [...registry.extensions, ...blueprint.extensions].some((it) => it.pauses?.(scope))
  if (isPaused) run.effects.pause()
  else run.effects.resume()
}
