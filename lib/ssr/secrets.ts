import { isProxy, isRef, toRaw } from 'vue'
import { dependentsOf } from '../core/lifetime/graph'
import { dependentsFirst } from '../core/lifetime/order'
import type { Scope } from '../core/lifetime/records'
import { cellOf, type Cell } from '../core/view/cell'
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
import {
  allowedMembers,
  decides,
  optionsOf,
  scopesBehind,
  unwrapViews,
  withholds,
  type CarryingRun,
} from './snapshot'

/** Which scope keeps an object on the server, by the object's identity. */
export class Secrets {
  /** Objects, and the strings in them, which a getter could hand on. */
  private readonly keepers = new Map<unknown, Scope>()
  private readonly senders = new Map<unknown, { scope: Scope; isMember: boolean }>()
  private readonly dependents = new Map<Scope, Set<Scope>>()

  constructor(scopes: Scope[]) {
    const keeping = scopes.filter(withholds)
    if (!keeping.length) return
    const dependenciesFirst = dependentsFirst(scopes, dependentsOf).reverse()
    for (const scope of dependenciesFirst.filter(decides)) this.noteSent(scope)
    for (const scope of dependenciesFirst.filter(withholds)) this.noteWithheld(scope)
  }

  /** The scope that withholds this value, or the object that it is a property of. */
  keeperOf(value: unknown): Scope | undefined {
    const real = unwrapViews(value)
    const property = isRef(real) && propertyBehind(real)
    if (!property) return this.keepers.get(toRaw(real))
    const [object, key] = property
    const held = ownValue(toRaw(unwrapViews(object) as object), key)
    const keeperOfRef = isRef(held) && this.keeperOf(held)
    if (keeperOfRef) return keeperOfRef
    const keeper = this.keepers.get(toRaw(real)) ?? this.keeperOf(object)
    const isListed =
      keeper?.run.result === unwrapViews(object) && allowedMembers(keeper!)?.includes(key as string)
    return isListed ? undefined : keeper
  }

  private noteSent(scope: Scope): void {
    const { hydrate } = optionsOf(scope)
    if (hydrate === false) return
    const { result } = scope.run
    const members = Array.isArray(hydrate) && hasProperties(result) ? ownEntries(result) : undefined
    const listed = members?.filter(([key]) => (hydrate as string[]).includes(key))
    search(listed?.map(([, member]) => member) ?? [result], (value, isMember) => {
      if (!hasProperties(value) || this.senders.has(value)) return false
      this.senders.set(value, { scope, isMember })
      return true
    })
  }

  private noteWithheld(scope: Scope): void {
    const { result, carried } = scope.run as CarryingRun
    const hidden = optionsOf(scope).hydrate === false ? (carried?.values() ?? []) : []
    const note: Visit = (value, isMember) => {
      if (!value || this.keepers.has(value) || this.isSentByOwner(value, isMember, scope)) {
        return false
      }
      if (hasProperties(value) || typeof value === 'string') this.keepers.set(value, scope)
      return true
    }
    search([result, ...hidden], note)
    const read = [scope.view, ...(scope.otherViews ?? [])].flatMap(({ root }) => readThrough(root))
    search(read, (value) => note(value, false))
  }

  /** A dependency's public state stays public when a withholding scope holds it. In doubt, no. */
  private isSentByOwner(value: unknown, isMember: boolean, holder: Scope): boolean {
    const sender = this.senders.get(value)
    if (!sender) return false
    if (sender.scope === holder) return true
    if (isMember && !sender.isMember) return false
    const dependents =
      this.dependents.get(sender.scope) ?? new Set(dependentsFirst([sender.scope], dependentsOf))
    this.dependents.set(sender.scope, dependents)
    return dependents.has(holder)
  }
}

/** What has been read through a view, which includes what its getters have given. */
function readThrough(cell: Cell | undefined): unknown[] {
  if (!cell) return []
  const members = [...(cell.members?.values() ?? [])].flatMap((it) => [it, it.replacement])
  return [cell.origin, ...[...members, cell.outcome?.awaited].flatMap(readThrough)]
}

/** `isMember`: the scope returns this very object, rather than holding it somewhere inside. */
type Visit = (value: unknown, isMember: boolean) => boolean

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
