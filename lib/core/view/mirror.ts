import { effect, isProxy, isRef, shallowRef, stop, toRaw, triggerRef, type ShallowRef } from 'vue'
import { detachedScope } from '../vue/effect-scope'
import type { Shape, Source } from './shapes'
import { createShell } from './shell'

/** A larger source is shown whole, under one key, rather than copied on every write. */
const MAX_COPIED = 100

/** The real object. For a view that forwards to another view, whatever that view shows. */
type Shown = ShallowRef<{ source?: Source; relayed?: Shown }>

/**
 * A shell that holds its source's current properties, because a browser's console prints a
 * proxy's target. It costs an effect for each facade, so it is for development only.
 */
export class Mirror {
  readonly shell: object
  readonly shown: Shown = shallowRef({})

  constructor(shape: Shape) {
    this.shell = createShell(shape)
    if (shape !== 'function') keepCopying(this.shown, new WeakRef(this.shell))
  }

  reflect(next: Source | Mirror): void {
    this.shown.value = next instanceof Mirror ? { relayed: next.shown } : { source: next }
  }

  /** After a write to a source that is not reactive. */
  refresh(): void {
    triggerRef(this.shown)
  }
}

// Weak, because a source that the composable did not make may outlive the view.
function keepCopying(shown: Shown, weakShell: WeakRef<object>): void {
  const copy = (): void => {
    const shell = weakShell.deref()
    let at = shown.value
    while (at.relayed) at = at.relayed.value
    if (!shell) stop(runner)
    else if (at.source) copyInto(shell as Source, at.source)
  }
  const runner = detachedScope().run(() => effect(copy))!
}

function copyInto(shell: Source, source: Source): void {
  if (Array.isArray(shell)) shell.length = 0
  for (const key of Object.keys(shell)) delete shell[key]
  const raw = toRaw(source)
  // Following a ref would give it a subscriber, and the engine keeps a collection's entries.
  const opaque = isRef(raw) || raw instanceof Map || raw instanceof Set
  if (opaque || sizeOf(source) > MAX_COPIED) {
    shell.current = raw
    return
  }
  // Asking a reactive source makes the effect depend on its keys, and runs no getter.
  for (const key of Reflect.ownKeys(source)) {
    const descriptor = Reflect.getOwnPropertyDescriptor(raw, key)
    if (!descriptor?.enumerable || (isProxy(source) && !(key in source))) continue
    Reflect.defineProperty(shell, key, { ...descriptor, configurable: true })
  }
}

const sizeOf = (source: Source): number =>
  Array.isArray(source) ? source.length : Object.keys(toRaw(source)).length
