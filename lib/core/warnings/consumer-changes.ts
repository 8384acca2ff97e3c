// `useNow` changes its own state all the time, and starting it again loses nothing. This tells such
// changes from those that a consumer made, by a write or by calling a function.
import { effect, getCurrentInstance, isRef, toRaw, type Ref } from 'vue'
import { currentFrame, runBehind } from '../lifetime/frames'
import type { Run } from '../lifetime/records'
import { cellOf } from '../view/cell'
import { detachedScope, onStop } from '../vue/effect-scope'
import { instanceOfEvent } from '../vue/instance'
import { currentReader } from '../vue/readers'
import { countWrites, heldBy, holdsItsValue } from '../vue/refs'
import { valuesIn } from './fingerprint'

/** What consumers have changed: state in the result, or only something that a function can reach. */
export type Changed = 'result' | 'private'

const watched = new WeakMap<Run, ConsumerChanges>()

export const changedByConsumer = (run: Run): Changed | undefined => watched.get(run)?.conclude()

export function watchConsumerChanges(run: Run, skipped: unknown[]): void {
  if (run.effects.active) watched.set(run, new ConsumerChanges(run, skipped))
}

class ConsumerChanges {
  private changed: Changed | undefined
  /** How many of its functions are executing, and whether one has gone on after returning. */
  private calls = 0
  private hasAsyncCall = false
  /** Whether code outside components has just used the view, maybe to write into what it got. */
  private isInUse = false
  private isCatchUpDue = false
  private hasNewData = false
  /** What each ref held. Refs are compared and not watched, because a subscriber shows in a log. */
  private readonly refs = new Map<Ref, unknown>()
  private readonly effects = detachedScope()
  private readonly watchAgain: () => void

  constructor(
    private readonly run: Run,
    skipped: unknown[],
  ) {
    const read = (): void => this.noteRefs(valuesIn(run.result, skipped))
    this.watchAgain = this.effects.run(() => effect(read, { scheduler: () => this.onWrite() }))!
    onStop(run.effects, () => this.effects.stop())
    run.onUse = () => this.onUse()
    run.onAssign = (ref) => {
      if (this.refs.has(ref) && !this.isOwnCode()) this.noteChange()
    }
    const { invoke } = run
    run.invoke = (...args) => this.watchCall(() => invoke.apply(run, args))
  }

  conclude(): Changed | undefined {
    return this.hasAsyncCall && this.hasRefChanged() ? 'result' : this.changed
  }

  private watchCall(call: () => unknown): unknown {
    if (this.changed === 'result') return call()
    if (!this.calls) this.catchUp()
    const writesBefore = countWrites()
    this.calls++
    try {
      const value = call()
      this.hasAsyncCall ||= !cellOf(value) && value instanceof Promise
      return value
    } finally {
      this.calls--
      if (countWrites() !== writesBefore) this.changed ??= 'private'
      if (this.hasRefChanged()) this.noteChange()
    }
  }

  private onUse(): void {
    if (this.changed === 'result') return
    this.isInUse ||= !getCurrentInstance() && !currentReader()
    this.catchUpSoon()
  }

  /** A write into reactive data. */
  private onWrite(): void {
    const isFromOutside = this.isInUse || !!getCurrentInstance() || !!instanceOfEvent()
    if (this.calls || this.hasAsyncCall || (isFromOutside && !this.isOwnCode())) this.noteChange()
    else {
      this.hasNewData = true
      this.catchUpSoon()
    }
  }

  private catchUpSoon(): void {
    if (this.isCatchUpDue) return
    this.isCatchUpDue = true
    queueMicrotask(() => {
      this.isCatchUpDue = this.isInUse = false
      this.catchUp()
    })
  }

  /** Takes in what the run has changed by itself. */
  private catchUp(): void {
    if (!this.effects.active || !(this.hasNewData || this.hasRefChanged())) return
    this.hasNewData = false
    if (this.hasAsyncCall) this.noteChange()
    else this.watchAgain()
  }

  private noteRefs(values: unknown[]): void {
    this.refs.clear()
    for (const ref of values.map(toRaw).filter(isRef)) {
      if (holdsItsValue(ref)) this.refs.set(ref, heldBy(ref))
    }
  }

  private hasRefChanged(): boolean {
    for (const [ref, held] of this.refs) if (!Object.is(heldBy(ref), held)) return true
    return false
  }

  private isOwnCode(): boolean {
    return currentFrame()?.run === this.run || runBehind(getCurrentInstance()) === this.run
  }

  private noteChange(): void {
    this.changed = 'result'
    this.effects.stop()
  }
}
