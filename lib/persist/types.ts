import type { Ref } from 'vue'

/** Such as `localStorage`. Each method may return a promise. */
export interface PersistStorage {
  getItem(key: string): string | null | undefined | PromiseLike<string | null | undefined>
  setItem(key: string, text: string): unknown
  removeItem(key: string): unknown
  /** Lists its keys, so that a logout finds the entries of handles that have not loaded. */
  keys?(): Iterable<unknown> | PromiseLike<Iterable<unknown>>
}

/** The options of `createPersistence`. */
export interface PersistenceOptions {
  /** Defaults to `localStorage`. */
  storage?: PersistStorage
  /** Goes before every key. */
  prefix?: string
  /** A reset or clear of one of these labels happens in every tab. */
  syncLabels?: readonly string[]
  /** What this tab does when another has cleared one of those. It is awaited as its `meanwhile`. */
  onRemoteClear?(label: string): unknown
}

/** What is stored of a ref, a reactive object or a plain object of those. */
export type StoredData<State> =
  State extends Ref<infer Value>
    ? Value
    : State extends readonly unknown[] | Map<unknown, unknown> | Set<unknown>
      ? State
      : { [Key in keyof State]: State[Key] extends Ref<infer Value> ? Value : State[Key] }

/** The options of `persist`. */
export interface PersistOptions<Data = unknown> {
  /** In place of the plugin's storage. */
  storage?: PersistStorage
  /** The version of the state's shape. Defaults to 0. */
  version?: number
  /** Turns what an older version stored into today's shape. Defaults are added afterwards. */
  migrate?(
    old: unknown,
    fromVersion: number,
  ): Data extends readonly unknown[] ? Data : Partial<Data>
  /** Milliseconds after its last write at which the entry expires. */
  maxAge?: number
  /** `false` does not show other tabs' changes while the state is live. A logout still reaches it. */
  followTabs?: boolean
  /** Writes at most once in so many milliseconds. */
  delay?: number
}

/** What `persist` returns. */
export interface Persisted {
  /** Whether the storage has been read. Never on a server. */
  readonly ready: Readonly<Ref<boolean>>
  /** Resolves once the storage has been read, and at once on a server. It never rejects. */
  readonly loaded: Promise<void>
  /** Why the last read or write failed, or `undefined`. */
  readonly error: Readonly<Ref<unknown>>
  /** Writes now, even a default that has not changed. Resolves when that is over, also if it has failed. */
  flush(): Promise<void>
}
