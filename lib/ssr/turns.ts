// Vue runs all requests' queued watchers together, in the async context of whoever started the
// flush. Here a flush starts as nobody's, and each watcher takes its turn as its own request.
import {
  getCurrentInstance,
  getCurrentScope,
  getCurrentWatcher,
  nextTick,
  queuePostFlushCb,
} from 'vue'
import { context, nextId } from '../core/lifetime/context'
import { currentFrame, inFrame, newFrame } from '../core/lifetime/frames'
import type { RegistryState } from '../core/lifetime/records'
import { isWithin } from '../core/vue/effect-scope'
import type { Instance } from '../core/vue/instance'
import { beforePostCallbacks, type TurnHooks } from '../core/vue/turns'
import { isQueued, wakeWatcher, type Watcher } from '../core/vue/watchers'
import type { Request, RequestStorage } from './request-storage'

/** The async context of one turn of an effect. Without a request, handles refuse to guess one. */
export class Turn implements Request {
  constructor(
    public request: Request | undefined,
    /** For a `sync` watcher that has interrupted another request's code: when, by `nextId`. */
    readonly interruptedAt?: number,
  ) {}

  get registry(): RegistryState | undefined {
    return this.request?.registry
  }
}

/** The async context of Vue's flush. */
class Flush extends Turn {
  private isUsed = false

  /** Without `enterWith`, the flush counts as the first request's, until a second request comes. */
  serve(request: Request | undefined): void {
    const isOnlyRequest = !this.isUsed || isSame(this.request, request)
    this.request = isOnlyRequest ? request : undefined
    this.isUsed = true
  }
}

interface Owner {
  /** Dropped once the watcher turns out to be shared. */
  request: Request | undefined
  /**
   * Whether a component, a run's code or `registry.run` made it. Any other may be a module's,
   * imported by the request.
   */
  isSure: boolean
}

const isSame = (a: Request | undefined, b: Request | undefined): boolean =>
  a === b || (!!a?.registry && a.registry === b?.registry)

/** Knows which request made each effect, and runs the effect as that request. */
export class Turns implements TurnHooks {
  private readonly owners = new WeakMap<object, Owner>()
  private readonly heldBack = new WeakSet<Watcher>()
  private readonly canSwitch: boolean
  /** The turn that the flush has switched to. */
  private entered: Turn | undefined

  constructor(private readonly storage: RequestStorage) {
    this.canSwitch = hasEnterWith(storage)
  }

  currentRequest(): Request | undefined {
    const store = this.storage.getStore()
    const watcher = store instanceof Flush && getCurrentWatcher()
    if (watcher) return this.requestOf(watcher)
    return store instanceof Turn ? store.request : store
  }

  onMade(effect: Watcher): void {
    const request = this.currentRequest()
    const registry = this.namedRegistry(request)
    if (registry) {
      const owner = registry === request?.registry ? request : { registry }
      this.owners.set(effect, { request: owner, isSure: true })
      return
    }
    if (!request) return
    const instance = getCurrentInstance() as Instance | null
    const isSure = !!instance && isWithin(getCurrentScope(), instance.scope)
    this.owners.set(effect, { request, isSure })
  }

  aroundWake(watcher: Watcher, wake: () => void): void {
    const { storage } = this
    const owner = this.owners.get(watcher)
    const writer = this.currentRequest()
    const isWokenByOtherRequest = !!owner && !!writer && !isSame(owner.request, writer)
    const isSharedByRequests = isWokenByOtherRequest && !owner.isSure
    if (isSharedByRequests) owner.request = undefined
    if (isQueued(watcher)) return storage.run(new Flush(undefined), wake)

    if (isWokenByOtherRequest) {
      // The writer's frame and component are still current, and must not answer for this watcher.
      const turn = new Turn(owner.request, nextId())
      return storage.run(turn, turn.registry ? () => inFrame(newFrame(turn.registry!), wake) : wake)
    }
    const isInFlush = storage.getStore() instanceof Flush
    const isWokenOutsideRequests = owner && !writer
    if (isInFlush || isWokenOutsideRequests) storage.run(new Turn(writer ?? owner?.request), wake)
    else wake()
  }

  mayRun(watcher: Watcher): boolean {
    const request = this.requestOf(watcher)
    if (this.isBetweenTurns()) this.enter(request)
    else if (!this.isCurrent(request)) {
      this.holdBack(watcher)
      return false
    }
    this.heldBack.delete(watcher)
    return true
  }

  aroundRun<T>(effect: Watcher, run: () => T, isJob: boolean): T {
    const request = this.requestOf(effect)
    const mustSwitch = this.isBetweenTurns() || (isJob && !this.isCurrent(request))
    return mustSwitch ? this.storage.run(new Turn(request), run) : run()
  }

  /** The registry of the `registry.run` or the view's function that is executing, if any. */
  private namedRegistry(request: Request | undefined): RegistryState | undefined {
    const frame = currentFrame()
    if (!frame || frame === request?.opening) return
    const store = this.storage.getStore()
    const isInterrupted = store instanceof Turn && frame.order < (store.interruptedAt ?? 0)
    return isInterrupted ? undefined : frame.registry
  }

  private isCurrent(request: Request | undefined): boolean {
    return isSame(this.currentRequest(), request)
  }

  private requestOf(effect: object): Request | undefined {
    return this.owners.get(effect)?.request
  }

  /** Whether Vue's own flush is calling, with nobody's code around it. */
  private isBetweenTurns(): boolean {
    const store = this.storage.getStore()
    const isInFlush = store instanceof Flush || (!!store && store === this.entered)
    if (!isInFlush) return false
    const isAppCodeExecuting =
      getCurrentWatcher() || getCurrentInstance()?.isMounted || context.frames.length
    return !isAppCodeExecuting
  }

  /** A watcher's callback cannot be wrapped, so the flush itself switches until the next turn. */
  private enter(request: Request | undefined): void {
    const { storage } = this
    if (!this.canSwitch) return (storage.getStore() as Flush).serve(request)
    const turn = (this.entered = new Turn(request))
    storage.enterWith(turn)
    const nobody = new Turn(undefined)
    let hasResumed = false
    const leave = (): void => {
      // The callback has called `render()`, which may flush other requests' callbacks first.
      const isInNestedFlush = getCurrentWatcher()
      if (isInNestedFlush) {
        if (storage.getStore() === turn && !hasResumed) storage.enterWith(nobody)
        return queuePostFlushCb(() => leave())
      }
      const hasNextBegun = this.entered !== turn
      if (hasNextBegun) return
      this.entered = undefined
      if (storage.getStore() === turn) storage.enterWith(new Flush(undefined))
    }
    beforePostCallbacks(leave)
    // Post callbacks that are queued from here on belong to the watcher's request.
    queuePostFlushCb(() => {
      hasResumed = true
      if (storage.getStore() === nobody) storage.enterWith(turn)
    })
  }

  /** Another request's `render()` is flushing. Switching here would take that request along. */
  private holdBack(watcher: Watcher): void {
    const retry = (): void => this.storage.run(new Turn(undefined), () => wakeWatcher(watcher))
    // Retry in the flush that is due. If the other request runs that flush too, retry in the next.
    if (this.heldBack.has(watcher)) void nextTick(retry)
    else queuePostFlushCb(retry)
    this.heldBack.add(watcher)
  }
}

function hasEnterWith(storage: RequestStorage): boolean {
  const mark: Request = {}
  try {
    return storage.run({}, () => {
      storage.enterWith(mark)
      return storage.getStore() === mark
    })
  } catch {
    return false
  }
}
