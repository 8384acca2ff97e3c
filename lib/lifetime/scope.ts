import type { Provides } from '../vue/app'
import { nextId } from './context'
import type {
  Blueprint,
  Holder,
  Host,
  RegistryState,
  Run,
  Scope,
  ScopeState,
  Slot,
  Subtree,
  View,
} from './records'
import { ResultView } from './views'

/** A scope that has yet to start. `Scope` explains the fields. */
export class SharedScope implements Scope {
  readonly id = nextId()
  readonly createdAt = Date.now()
  readonly consumers: Scope['consumers'] = new Map()
  readonly state: ScopeState = 'new'
  readonly view: View = new ResultView(this)
  injectable: Provides | undefined
  run!: Run
  runs = 0
  listedAt = 0
  claimed = false
  stage = 0
  depth = 0
  starter: Holder | undefined

  constructor(
    readonly blueprint: Blueprint,
    readonly registry: RegistryState,
    readonly slot: Slot,
    readonly subtree: Subtree | undefined,
    public host: Host,
    public args: unknown[],
  ) {
    this.injectable = subtree?.injectable
  }
}
