import { isProxy, isRef, type Ref } from 'vue'
import { markStale, wake, type Cell, type Outcome, type ViewOwner } from './cell'
import { holdsRef, isBareThenable, isThenable, type Callable } from './shapes'

type Show = (owner: ViewOwner, root: Cell | undefined, value: unknown, stale: Set<Ref>) => Cell

/** Awaits a cell's source, and keeps one stable view of what its sources resolve to. */
export class ThenableOutcome implements Outcome {
  awaited: Cell | undefined
  /** One function for each pending `await`. A reset calls it, to wait for the new run instead. */
  readonly waiters = new Set<() => void>()

  constructor(
    private readonly cell: Cell,
    private readonly show: Show,
  ) {}

  /** Points the awaited view at `value`, and returns that view. */
  showAwaited(value: unknown, stale: Set<Ref>): unknown {
    if (!this.awaited || this.awaited.origin !== value) {
      if (this.awaited) markStale(this.awaited.owner, stale)
      this.awaited = this.show(this.cell.owner, this.awaited, value, stale)
    }
    return this.awaited.facade
  }

  /** What `await view` gives. If a reset comes first, the new run's result. */
  wait(): Promise<unknown> {
    const { cell, waiters } = this
    const { source } = cell
    return new Promise((resolve, reject) => {
      const handOver = (): void => resolve(isThenable(cell.source) ? this.wait() : cell.facade)
      const onValue = (value: unknown): void => {
        if (!waiters.delete(handOver)) return
        // What a thenable with members resolves to may be plain data, such as one response.
        const isState = isBareThenable(source) || isRef(value) || isProxy(value) || holdsRef(value)
        const stale = new Set<Ref>()
        resolve(isState ? this.showAwaited(value, stale) : value)
        wake(stale)
      }
      waiters.add(handOver)
      ;(source.then as Callable)(onValue, (error: unknown) => {
        if (waiters.delete(handOver)) reject(error)
      })
    })
  }

  follow(stale: Set<Ref>): void {
    for (const handOver of [...this.waiters]) {
      this.waiters.delete(handOver)
      handOver()
    }
    const { source } = this.cell
    // For an async composable, the run itself shows the result when it arrives.
    if (!this.awaited?.shape || !isThenable(source) || isBareThenable(source)) return
    // Most thenables resolve to their own members, which need not wait.
    const keys = Object.keys(this.awaited.source)
    if (keys.every((key) => key in source)) {
      this.showAwaited(Object.fromEntries(keys.map((key) => [key, source[key]])), stale)
    }
    this.wait().catch(() => {})
  }
}
