import { isProxy, isRef, toRaw } from 'vue'
import { cellOf } from '../core/view/cell'
import {
  hasProperties,
  isAccessor,
  isPlainObject,
  ownValue,
  tagOf,
  type Source,
} from '../core/view/shapes'
import { isGroup, isOtherStore, ownEntries, ownValues } from '../core/view/state'
import { isVueMachinery } from '../core/vue/instance'
import { heldBy, propertyBehind } from '../core/vue/refs'
import { decides, scopesBehind, unwrapViews } from './relays'

/** `isMember`: the scope returns this very object, rather than holding it somewhere inside. */
export type Visit = (value: unknown, isMember: boolean) => boolean

/**
 * How many class instances a search passes through, counting from the first event emitter.
 * Beyond a request lie its socket, the server, and the whole process.
 */
const MAX_FROM_EMITTER = 2

/** Visits all that can be reached, nearest first, for as long as `visit` returns `true`. */
export function search(roots: unknown[], visit: Visit, skipsRelays = true): void {
  const queue = roots.map((value) => ({ value, isMember: true, fromEmitter: 0, isRoot: true }))
  for (const { value, isMember, isRoot, ...above } of queue) {
    if (skipsRelays && cellOf(value) && scopesBehind(value).some(decides)) continue
    const real = unwrapViews(value)
    // Its root leads to all the other stores.
    if (isOtherStore(real)) continue
    const raw = toRaw(real)
    if (!visit(raw, isMember) || !hasProperties(raw) || isVueMachinery(raw)) continue
    const counts = isInstance(raw) && (above.fromEmitter > 0 || 'emit' in raw)
    const fromEmitter = above.fromEmitter + (counts ? 1 : 0)
    if (fromEmitter > MAX_FROM_EMITTER) continue
    const holdsMembers = isMember && !isRef(real) && (isRoot || isProxy(real) || isGroup(real))
    for (const item of [...itemsOf(raw, holdsMembers), ...(isProxy(real) ? derivedIn(raw) : [])]) {
      queue.push({ value: item, isMember: holdsMembers, fromEmitter, isRoot: false })
    }
  }
}

const isInstance = (raw: object): boolean =>
  !isRef(raw) && !isPlainObject(raw) && (tagOf(raw) === tagOf({}) || tagOf(raw).includes('Error'))

/** Hidden properties count only among members. Deeper down, they are a library's wiring. */
function itemsOf(raw: Source, withHidden: boolean): unknown[] {
  if (isInstance(raw) || Array.isArray(raw) || (isPlainObject(raw) && !isRef(raw))) {
    return withHidden ? ownValues(raw) : ownEntries(raw).map(([, item]) => item)
  }
  // The other fields of a ref, a function or a native object lead to what is not its state.
  const attached = ArrayBuffer.isView(raw) ? [] : ownValues(raw).filter(isRefOrProxy)
  return [...contentsOf(raw), ...attached]
}

const isRefOrProxy = (value: unknown): boolean => isRef(value) || isProxy(value)

function contentsOf(raw: object): unknown[] {
  if (raw instanceof Map) return [...raw].flat()
  if (raw instanceof Set) return [...raw]
  if (!isRef(raw)) return []
  const [object, key] = propertyBehind(raw) ?? []
  if (!object) return [heldBy(raw)]
  return scopesBehind(object).some(decides) ? [] : [ownValue(toRaw(object), key!)]
}

/** What the getters of reactive data give. Any deep watcher runs those; others may start work. */
function derivedIn(raw: Source): unknown[] {
  return Object.keys(raw).flatMap((key) => {
    try {
      return isAccessor(raw, key) ? [raw[key]] : []
    } catch {
      // It has handed nothing out.
      return []
    }
  })
}
