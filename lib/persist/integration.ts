// What hydration and the test registry need of this feature. Release 0.3 uses the same two fields.
import type { Ref } from 'vue'
import type { RegistryState, Reset, Run } from '../core/lifetime/records'
import type { PersistStorage } from './types'

/** One call of `persist`. */
export interface StoredState {
  readonly state: object
  readonly info: { key: string; error: Readonly<Ref<unknown>>; version: number; expiresAt?: number }
  onReset(reset: Reset): void
  /** Call it before the server's snapshot is written. The returned function puts stored values back. */
  beforeSnapshot(): () => void
}

export interface StoringRun extends Run {
  stored?: StoredState[]
}

export interface StoringRegistry extends RegistryState {
  /** Set by a test registry. It takes the place of web storage, and needs no plugin. */
  testStorage?: PersistStorage
}
