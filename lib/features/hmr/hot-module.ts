import type { Definition } from '../../core/handle/extension'
import { definitionOf, type InternalHandle } from '../../core/handle/handle'
import { message, throwCollected } from '../../core/lifetime/errors'
import { hotReloadOf, isSameKind, swap } from './swap'

/** The part of `import.meta.hot` that `acceptHMRUpdate` uses. */
export interface HotContext {
  readonly data?: Record<string, unknown>
  invalidate(message?: string): void
}

/** A handle of one evaluation of a module, and the name by which its successor is found. */
export interface Entry {
  name: string | undefined
  handle: InternalHandle
}

const definitionIn = ({ handle }: Entry): Definition => definitionOf(handle)!

/** One file's handles, across its evaluations. It lives in `hot.data`, so it outlasts a failed one. */
export class HotModule {
  /** The handles that the page uses. */
  private known: Entry[] = []

  static in(hot: HotContext, key: string): HotModule {
    const data = hot.data ?? {}
    return (data[key] ??= new HotModule()) as HotModule
  }

  /** Swaps each known handle's code for its successor's. Safe to repeat. */
  update(entries: Entry[]): void {
    const errors = new Set<unknown>()
    for (const name of new Set(entries.map((entry) => entry.name))) {
      // Namesakes are paired by position.
      const [before, after] = [this.known, entries].map((all) =>
        all.filter((it) => it.name === name),
      )
      for (const entry of after!) hotReloadOf(definitionIn(entry))
      if (!before!.length) this.known.push(...after!)
      else if (before!.length === after!.length) {
        before!.forEach((old, index) => swapIfFit(old, after![index]!, errors))
      }
    }
    throwCollected(errors, 'hot reload')
  }

  /** Hands the update on to the file's importers if nothing in `entries` has replaced `handle`. */
  passOnUnreplaced(handle: InternalHandle, entries: Entry[], hot: HotContext): boolean {
    const definition = definitionOf(handle)!
    const isOurs = (entry: Entry): boolean => definitionIn(entry) === definition
    if (entries.some(isOurs) || !this.known.some(isOurs)) return false
    this.known = this.known.filter((entry) => !isOurs(entry))
    this.update(entries)
    hot.invalidate(message(definition.name, 'cannot be swapped in place'))
    return true
  }
}

function swapIfFit(old: Entry, next: Entry, errors: Set<unknown>): void {
  const [before, after] = [definitionIn(old), definitionIn(next)]
  if (before !== after && isSameKind(before, after)) swap(before, next.handle, errors)
}
