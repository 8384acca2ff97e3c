// No import leads to `node:async_hooks`, so that no bundler trips on it or puts a fake in its place.
import type { Frame, RegistryState } from '../core/lifetime/records'

/** One server request. A framework may learn its registry only after it has begun. */
export interface Request {
  registry?: RegistryState
  /** The frame that `withRegistry` puts around the start of the request. */
  opening?: Frame
}

export interface RequestStorage {
  run<T>(request: Request, task: () => T): T
  getStore(): Request | undefined
  /** Throws on workerd. */
  enterWith(request: Request): void
}

interface Runtime {
  AsyncLocalStorage?: new () => RequestStorage
  process?: { getBuiltinModule?(name: string): Runtime | undefined }
  [key: symbol]: RequestStorage | undefined
}

/** The process's one storage, whichever bundle asks, or `undefined` without `AsyncLocalStorage`. */
export function requestStorage(): RequestStorage | undefined {
  const runtime = globalThis as unknown as Runtime
  const Storage =
    runtime.process?.getBuiltinModule?.('node:async_hooks')?.AsyncLocalStorage ??
    runtime.AsyncLocalStorage
  return Storage && (runtime[Symbol.for('vue-lifetimes.2.requests')] ??= new Storage())
}
