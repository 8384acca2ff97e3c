// In a cached page, `() => [user.value, route.params.id]` gives another page's id. To follow that
// key to the next user would load something that no page has asked for.
import { effect } from 'vue'
import type { KeyHold } from '../../core/handle/extension'
import { untracked } from '../../core/vue/batch'
import { detachedScope } from '../../core/vue/effect-scope'

/** Finds the followers whose key something other than the logout has changed. */
export class StrayedKeys {
  private readonly probes = detachedScope()
  private readonly watched = new Set<KeyHold>()
  private readonly strayed = new Set<KeyHold>()

  /** `isOwnChange` tells whether the logout is the one that is waking readers. */
  constructor(private readonly isOwnChange: () => boolean) {}

  has(hold: KeyHold): boolean {
    return this.strayed.has(hold)
  }

  watch(hold: KeyHold): void {
    if (!hold.root || this.watched.has(hold)) return
    this.watched.add(hold)
    const note = (): unknown => this.strayed.add(hold)
    const scheduler = (): unknown => this.isOwnChange() || note()
    this.probes.run(() => effect(() => hold.hasMovedOn() && note(), { scheduler }))
  }

  /** When `meanwhile` is over. A follower that has caught up with its key has not strayed. */
  stopWatching(): void {
    this.probes.stop()
    for (const hold of this.strayed) {
      if (!untracked(() => hold.hasMovedOn())) this.strayed.delete(hold)
    }
  }
}
