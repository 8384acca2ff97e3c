// A computed, a watcher or a render function holds a key for as long as it reads it. Each call
// leaves a probe among the reader's dependencies, and Vue drops the probes of calls that are past.
import { getCurrentScope, triggerRef, type EffectScope, type Ref } from 'vue'
import type { Caller } from '../../core/caller/caller'
import type { Definition } from '../../core/handle/extension'
import { findScope, open } from '../../core/handle/share'
import { context } from '../../core/lifetime/context'
import type { Holder, Scope, View } from '../../core/lifetime/records'
import { isHidden, whenShown } from '../../core/lifetime/visibility'
import { untracked } from '../../core/vue/batch'
import { detachedScope, onStop } from '../../core/vue/effect-scope'
import {
  hasRead,
  isRenderOf,
  isWatched,
  isWatcherOf,
  onReadersChange,
  readBy,
  type Reader,
} from '../../core/vue/readers'
import { isComputed } from '../../core/vue/refs'
import { isWatcher, type Watcher } from '../../core/vue/watchers'
import { logoutOf } from '../clear/integration'
import { holdScope, letGo, slotOf, type Mover } from './holds'
import type { ParsedKey } from './key'

interface Hold extends Mover {
  scope: Scope
  probe: Ref

  isMadeWhileCached: boolean
  /** An effect scope that a computed may have entered, as it does to start a Pinia store. */
  entered: EffectScope | undefined
}

/** Whether the call is the reader's own, and not that of an effect scope which it has entered. */
export function readsForItself(reader: Reader, { holder }: Caller): boolean {
  const current = getCurrentScope()
  const isComponentOrRun = !!holder
  return !current || isComponentOrRun || isComputed(reader as Ref) || isWatcherOf(current, reader)
}

const readings = new WeakMap<Reader, Reading>()

export function holdForReader(
  caller: Caller,
  definition: Definition,
  key: ParsedKey,
  reader: Reader,
  probe: Ref,
): View {
  const reading = readings.get(reader) ?? new Reading(reader, caller)
  readings.set(reader, reading)
  // First, because the reader has moved on even if the new key throws.
  reading.releaseSoon()
  const mayStartStore = !caller.holder && isComputed(reader as Ref)
  const entered = mayStartStore ? getCurrentScope() : undefined
  const holding = { ...caller, consumer: reading.consumer, holder: reading.holder }
  const scope = openForReader(holding, definition, key)
  return holdScope(holding, scope, reading.add(scope, probe, entered))
}

/** Ada's page renders again during her logout. To ask again for her key must not start it over. */
function openForReader(caller: Caller, definition: Definition, key: ParsedKey): Scope {
  const slot = slotOf(definition, key)
  const known = findScope(caller, slot)
  const isHeldAlready = !!known && known.consumers.has(caller.consumer!)
  if (isHeldAlready && logoutOf(known)?.postpone?.()) return known
  return open(caller, definition, [key.value], slot)
}

/** The keys that one reader holds. */
class Reading {
  readonly consumer: EffectScope
  holder: Holder | undefined
  private readonly holds = new Set<Hold>()
  private readonly lastProbes = new WeakMap<Scope, Ref>()
  /** The probes that the reader had at the last look, and those since. Oldest first. */
  private probes = new Set<Ref>()
  /** The effect scope that it was first evaluated in. */
  private owner: EffectScope | undefined
  private wasWatched = false
  private isDue = false
  private stopWaiting: (() => void) | undefined

  constructor(
    private readonly reader: Reader,
    { consumer, holder, instance }: Caller,
  ) {
    const isRender = instance && isRenderOf(instance, reader)
    const stopsWithCaller = consumer && (isRender || isWatcherOf(consumer, reader))
    // A computed may go on for other components when the first one has gone.
    this.consumer = stopsWithCaller ? consumer : detachedScope()
    this.holder = holder ?? context.watcherFrames.get(reader)?.run
    this.owner = consumer?.active ? consumer : undefined
    if (this.owner) onStop(this.owner, () => this.leaveOwner())
  }

  add(scope: Scope, probe: Ref, entered: EffectScope | undefined): Hold {
    const hold: Hold = {
      scope,
      probe,
      entered,
      isMadeWhileCached: untracked(() => isHidden(this.holder)),
      isWatcher: isWatcher(this.reader as Watcher),
      hasMovedOn: () => !entered?.active && this.hasLeft(scope),
      drop: () => this.release(hold),
    }
    this.holds.add(hold)
    this.probes.add(probe)
    this.lastProbes.set(scope, probe)
    onReadersChange(probe, () => this.releaseSoon())
    if (entered?.active && entered !== this.owner) onStop(entered, () => this.releaseSoon())
    return hold
  }

  /** Whether the reader lives on, and its latest evaluation has not asked for the scope's key. */
  private hasLeft(scope: Scope): boolean {
    return this.consumer.active && !this.currentProbes().has(this.lastProbes.get(scope)!)
  }

  /** Vue drops older probes before newer ones. So while the oldest is there, none needs a search. */
  private currentProbes(): Set<Ref> {
    const [oldest] = this.probes
    if (oldest && !hasRead(this.reader, oldest)) {
      this.probes = new Set([...this.probes].filter(readBy(this.reader)))
    }
    return this.probes
  }

  private release(hold: Hold): void {
    if (this.holds.delete(hold)) letGo(this.consumer, hold.scope, hold)
  }

  private leaveOwner(): void {
    this.owner = this.holder = undefined
    this.releaseUnread()
    for (const { scope } of this.holds) {
      if (scope.consumers.has(this.consumer)) scope.consumers.set(this.consumer, undefined)
    }
  }

  // Not at once: Vue is in the middle of changing its links, and the reader may be about to return.
  releaseSoon(): void {
    if (this.isDue) return
    this.isDue = true
    queueMicrotask(() => {
      this.isDue = false
      this.releaseUnread()
    })
  }

  private releaseUnread(): void {
    const { reader, holds } = this
    const probes = this.currentProbes()
    const isRead = (probe: Ref): boolean => probes.has(probe)
    this.wasWatched ||= isWatched(reader)
    // A computed that only event handlers read lasts as long as the setup that first read it.
    const isInUse = this.wasWatched ? isWatched(reader) : !!this.owner
    const handlesStillRead = new Set(
      [...holds].filter((it) => isRead(it.probe)).map((it) => it.scope.blueprint),
    )
    const hidden = isHidden(this.holder)
    this.stopWaiting?.()
    this.stopWaiting = hidden ? whenShown(this.holder, () => this.releaseSoon()) : undefined
    for (const hold of [...holds]) {
      const isStillUsed = isInUse && isRead(hold.probe)
      const hasOtherKey = !isRead(hold.probe) && handlesStillRead.has(hold.scope.blueprint)
      // A store's setup asks only once, so its key stays until the store ends or takes another.
      const isKeptByStore = hold.entered?.active && !hasOtherKey
      // A cached component keeps the keys that it was last shown with.
      const isKeptWhileCached = hidden && !hold.isMadeWhileCached
      if (isStillUsed || isKeptByStore || isKeptWhileCached) continue
      this.release(hold)
      // A computed that nothing watches must not answer from the scope that it has let go.
      if (isRead(hold.probe)) triggerRef(hold.probe)
    }
  }
}
