// A watcher may derive a field anew at each of another tab's writes, and that tab's watcher does
// the same. Each answer then overwrites all that the other tab has changed, and so on for ever.
import { nextTick } from 'vue'
import { merge } from './data'
import { deserialize, serialize } from './format'

/** So many such answers in a row are written, since a watcher may have a reason to correct a value. */
const ALLOWED = 2
/** An echo comes back at once. */
const PAUSE_MS = 1000

export class Echo {
  /** For a tick after another tab's change: the serialized data before it. */
  private before: string | undefined
  private count = 0
  private lastAt = -Infinity

  constructor(private readonly delay = 0) {}

  /** Another tab's change is about to replace this data. Calls back once watchers have answered. */
  listen(before: string, onAnswered: () => void): void {
    this.before = before
    const stop = (): void => void (this.before = undefined)
    queueMicrotask(() => void nextTick().then(onAnswered).then(stop, stop))
  }

  /** Whether the state's change from `received` to `answered` is an echo. */
  hears(received: string, answered: string): boolean {
    const { before } = this
    if (before === undefined || answered === received) return false
    this.before = undefined
    const merged = merge(deserialize(before), deserialize(received), deserialize(answered))
    const overwritesAll = answered !== before && serialize(merged) === answered
    const isInRow = Date.now() - this.lastAt < PAUSE_MS + 2 * this.delay
    this.count = overwritesAll ? (isInRow ? this.count : 0) + 1 : 0
    this.lastAt = Date.now()
    return this.count > ALLOWED
  }
}
