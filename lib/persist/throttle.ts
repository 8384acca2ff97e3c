/** Calls a task once for all the requests of a tick, and at most once in `delay` milliseconds. */
export class Throttle {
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
