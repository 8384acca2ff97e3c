// One call of `persist`: decides when its state is read and written, and tells the app how it went.
import { computed, shallowReadonly, shallowRef } from 'vue'
import { defer } from '../core/lifetime/batch'
import { because } from '../core/lifetime/devtools'
import type { Reset, Run } from '../core/lifetime/records'
import { onStop } from '../core/vue/effect-scope'
import { warnOfDroppedChange } from './checks'
import { dataOf } from './data'
import type { Claim, Entry } from './entry'
import { savedBefore } from './erasing'
import { Exchange } from './exchange'
import type { StoredState } from './integration'
import type { Services } from './services'
import { ShownState } from './shown-state'
import { inTurn, whenIdle, type Steps } from './steps'
import type { Persisted, PersistOptions } from './types'

export class Binding implements StoredState {
  readonly info: StoredState['info']
  readonly persisted: Persisted
  readonly shown: ShownState
  private readonly error = shallowRef<unknown>()
  private readonly isRead = shallowRef(false)
  private readonly exchange: Exchange
  private readonly throttle: Throttle
  private readonly claim: Claim
  private isReset = false

  constructor(
    readonly run: Run,
    readonly state: object,
    readonly entry: Entry,
    private readonly services: Services,
    options: PersistOptions,
  ) {
    const { error, isRead } = this
    this.claim = entry.claim!
    this.throttle = new Throttle(() => this.writeChanges(), options.delay ?? 0)
    this.shown = new ShownState(state, () => this.throttle.request())
    this.exchange = new Exchange(entry, this.shown, services, options)
    const { exchange } = this
    this.info = {
      key: entry.key,
      error,
      version: options.version ?? 0,
      get expiresAt() {
        return exchange.expiresAt
      },
    }
    if (services.isHydrating()) this.shown.hide()
    onStop(run.effects, () => this.end())
    const firstRead = this.read()
    this.persisted = {
      ready: computed(() => isRead.value && !this.shown.held.value),
      loaded: Promise.resolve(firstRead).then(() => {}),
      error: shallowReadonly(error),
      flush: () => this.flush(),
    }
  }

  read(): unknown {
    return inTurn(this.entry, this.attempt(false))
  }

  write(): unknown {
    this.throttle.cancel()
    return inTurn(this.entry, this.attempt(true))
  }

  /** While this tab follows a logout, a cascade may yet reset the state. */
  private writeChanges(): void {
    if (this.services.logouts.isFollowing) this.services.logouts.check()
    else this.write()
  }

  private async flush(): Promise<void> {
    // Not before the first read, which decides whether there is anything to store.
    const force = function* (this: Binding): Steps {
      const { exchange, shown, run } = this
      exchange.mustWrite ||= !run.ended
      yield* this.attempt(true)
      // A generated id has to outrank the one that the server generated.
      shown.isStored ||= exchange.hasStoredDefaults
    }
    this.throttle.cancel()
    await inTurn(this.entry, force.call(this))
    await this.services.storages.saveIndex()
  }

  /** After an event that may mean a reset in another tab. */
  readIfOutdated(): void {
    if (this.exchange.isOutdated) this.read()
  }

  /** A write reads first, so that it replaces no newer version and loses no other tab's change. */
  private *attempt(isWriting: boolean): Steps {
    const { exchange, services } = this
    const isSilenced = (): boolean => services.logouts.reaches(this.claim.labels)
    // A run that began during a logout reads once, and an earlier run keeps what it shows.
    const isOver = (): boolean => this.isReset || (exchange.hasLooked && isSilenced())
    let verb = isWriting ? 'write' : 'read'
    try {
      if (isOver()) return
      let serialized = isWriting ? exchange.pending() : undefined
      if (isWriting && !serialized) return
      verb = 'read'
      const text = yield* exchange.fetch()
      if (isOver()) return
      if (exchange.isOutdated && !isSilenced()) {
        if (this.run.ended) return
        if (process.env.NODE_ENV !== 'production')
          because({ type: 'tab' }, () => exchange.startAfresh())
        else exchange.startAfresh()
        yield* this.attempt(false)
        return this.tellCascades()
      }
      if (exchange.isAhead(text)) return
      const isChanged = this.receive(text, isWriting)
      verb = 'write'
      if (isChanged || !serialized)
        serialized = isWriting || exchange.mustWrite ? exchange.pending() : undefined
      if (!isSilenced()) yield* serialized ? exchange.write(serialized) : exchange.restore()
      if (exchange.isInStep && !exchange.mustWrite) this.error.value = undefined
    } catch (cause) {
      this.fail(verb, cause)
    } finally {
      this.isRead.value = true
      if (this.run.ended || !services.isHydrating()) this.reveal()
    }
  }

  /** The run goes on after another tab's reset, but whatever listens with `onReset` has to follow. */
  private tellCascades(): void {
    const { generations, logouts } = this.services
    const { outsideResets } = this.run.scope
    if (outsideResets) logouts.behind(generations.of(this.claim), () => outsideResets.value++)
  }

  /** Text that cannot be opened does not stop a write, which sets it aside. */
  private receive(text: string | null | undefined, isWriting: boolean): boolean {
    try {
      if (process.env.NODE_ENV !== 'production') {
        const type = this.exchange.hasLooked ? 'tab' : 'storage'
        return because({ type }, () => this.exchange.receive(text, isWriting))
      }
      return this.exchange.receive(text, isWriting)
    } catch (cause) {
      this.fail('read', cause)
      // The state may have taken a part of it.
      return true
    }
  }

  private fail(verb: string, cause: unknown): void {
    const { error, entry, run } = this
    if (!error.value) this.services.report(run.scope, `could not ${verb} '${entry.key}'`, cause)
    error.value = cause
  }

  /** A reset is about to end the run. */
  onReset({ reason }: Reset): void {
    const { entry, exchange } = this
    const { logouts, storages } = this.services
    this.isReset = true
    // `Logouts` has erased a label's entries already.
    if (reason === 'label') return
    const at = logouts.cascadeAt
    // The text may be the next user's by now, if this tab lags or the storage is slow.
    entry.condemn((text) =>
      at ? savedBefore(at)(text) || exchange.hasWritten(text) : !exchange.isOfLaterGeneration(text),
    )
    if (!at) storages.purge([entry])
  }

  /** Stored data outranks the snapshot, and the snapshot is not stored until the app changes it. */
  beforeSnapshot(): () => void {
    const { shown, exchange } = this
    const ours = shown.data()
    const afterSnapshot = shown.beforeSnapshot()
    return () => {
      afterSnapshot()
      if (!shown.isStored) exchange.show(dataOf(this.state), false, ours)
    }
  }

  /** Once the page has hydrated and the storage has answered, whichever comes last. */
  reveal(): void {
    if (!this.shown.held.value || !this.isRead.value) return
    try {
      const isDropped =
        process.env.NODE_ENV !== 'production'
          ? because({ type: 'storage' }, () => this.shown.reveal())
          : this.shown.reveal()
      if (process.env.NODE_ENV !== 'production' && isDropped) {
        warnOfDroppedChange(this.run.scope, this.entry.key)
      }
    } catch (cause) {
      this.fail('read', cause)
    }
    this.throttle.request()
  }

  private end(): void {
    this.services.release(this.entry.key)
    this.reveal()
    this.write()
    // Later cleanups may change the state once more.
    defer(() => {
      this.write()
      this.shown.stop()
      whenIdle(
        this.entry,
        () => this.exchange.canBeFound && this.services.forget(this.entry, this.claim),
      )
    }, this.run.scope)
  }
}

/** Calls a task once for all the requests of a tick, and at most once in `delay` milliseconds. */
class Throttle {
  private isDue = false
  private lastAt = -Infinity
  private timer: ReturnType<typeof setTimeout> | undefined

  constructor(
    private readonly task: () => void,
    private readonly delay: number,
  ) {}

  request(): void {
    if (this.isDue) return
    this.isDue = true
    // A hidden page may be frozen or closed before its timers run.
    const wait = globalThis.document?.hidden ? 0 : this.lastAt + this.delay - Date.now()
    if (wait > 0 && this.delay)
      this.timer = setTimeout(() => this.run(), Math.min(wait, this.delay))
    else queueMicrotask(() => this.run())
  }

  /** The caller does the task itself. */
  cancel(): void {
    this.isDue = false
    clearTimeout(this.timer)
  }

  private run(): void {
    if (!this.isDue) return
    this.isDue = false
    this.lastAt = Date.now()
    this.task()
  }
}
