// The state that one call of `persist` keeps. A page that is hydrating has to render what the server
// did, so for that long the stored data is held beside the state and not in it.
import { shallowRef } from 'vue'
import { assign } from './assign'
import { dataOf, merge } from './data'
import { serialize } from './format'
import { trackState, type Tracking } from './tracking'

export class ShownState {
  /** While the page hydrates: the data that the state will get afterwards. */
  readonly held = shallowRef<{ data: unknown }>()
  /** Whether the data has come from the storage. */
  isStored = false
  private readonly tracking: Tracking
  private readonly initial: unknown
  /** What the server rendered: the defaults, or else the snapshot. */
  private serverData: unknown

  constructor(
    readonly state: object,
    onChange: () => void,
  ) {
    this.tracking = trackState(state, onChange)
    this.serverData = this.initial = dataOf(state)
  }

  /** A copy of what the state began with. */
  defaults(): unknown {
    return copyOf(this.initial)
  }

  data(): unknown {
    return this.held.value ? this.held.value.data : dataOf(this.state)
  }

  serialize(): string {
    return this.held.value ? serialize(this.held.value.data) : this.tracking.serialize()
  }

  show(data: unknown): void {
    if (this.held.value) this.held.value.data = data
    else assign(this.state, data)
  }

  /** The snapshot is about to be written into the state. The returned function is for afterwards. */
  beforeSnapshot(): () => void {
    const ours = this.data()
    const outranks = this.isStored && !this.held.value
    if (outranks) assign(this.state, this.defaults())
    return () => {
      this.serverData = dataOf(this.state)
      if (outranks) assign(this.state, ours)
    }
  }

  /** Hydration begins. */
  hide(): void {
    this.held.value = { data: this.data() }
    if (this.isStored) assign(this.state, copyOf(this.serverData))
    else this.serverData = dataOf(this.state)
  }

  /** Hydration is over. Returns whether stored data has outranked a change made during it. */
  reveal(): boolean {
    const { data } = this.held.value!
    const { serverData } = this
    this.held.value = undefined
    if (!this.isStored) return false
    const changed = dataOf(this.state)
    const next = merge(changed, serverData, data)
    assign(this.state, next)
    return (
      process.env.NODE_ENV !== 'production' &&
      serialize(next) !== serialize(merge(next, serverData, changed))
    )
  }

  stop(): void {
    this.tracking.stop()
  }
}

const copyOf = (data: unknown): unknown => dataOf(shallowRef(data))
