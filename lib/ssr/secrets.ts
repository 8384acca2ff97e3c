import { isProxy, isRef, toRaw } from 'vue'
import { dependentsFirst } from '../lifetime/graph'
import type { Scope } from '../lifetime/records'
import { cellOf } from '../view/cell'
import { hasProperties, isPlainObject, ownValue, tagOf } from '../view/shapes'
import { isGroup, ownEntries } from '../view/state'
import { heldBy, propertyBehind } from '../vue/refs'
import { decides, scopesBehind, unwrapViews, withholds } from './relays'
import { allowedMembers, optionsOf, type CarryingRun } from './snapshot'

/** How many class instances a search passes through. Beyond lie sockets, and the whole process. */
const MAX_INSTANCES = 2

/** `isMember`: the scope returns this very object, rather than holding it somewhere inside. */
type Visit = (value: unknown, isMember: boolean) => boolean

/** Which scope keeps an object on the server, by the object's identity. */
export class Secrets {
  /** Objects, and the strings in them, which a getter could hand on. */
  private readonly keepers = new Map<unknown, Scope>()
  private readonly senders = new Map<unknown, { scope: Scope; isMember: boolean }>()
  private readonly dependents = new Map<Scope, Set<Scope>>()

  constructor(scopes: Scope[]) {
    const keeping = scopes.filter(withholds)
    if (!keeping.length) return
    const dependenciesFirst = dependentsFirst(scopes).reverse()
    for (const scope of dependenciesFirst.filter(decides)) this.noteSent(scope)
    for (const scope of dependenciesFirst.filter(withholds)) this.noteWithheld(scope)
  }

  /** The scope that withholds this value, or the object that it is a property of. */
  keeperOf(value: unknown): Scope | undefined {
    const real = unwrapViews(value)
    const property = isRef(real) && propertyBehind(real)
    if (!property) return this.keepers.get(toRaw(real))
    const [object, key] = property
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
    search([result, ...hidden], (value, isMember) => {
      if (!value || this.keepers.has(value) || this.isSentByOwner(value, isMember, scope))
        return false
      if (hasProperties(value) || typeof value === 'string') this.keepers.set(value, scope)
      return true
    })
  }

  /** Holding a dependency's public state does not make it a secret. In doubt, it is one. */
  private isSentByOwner(value: unknown, isMember: boolean, holder: Scope): boolean {
    const sender = this.senders.get(value)
    if (!sender) return false
    if (sender.scope === holder) return true
    if (isMember && !sender.isMember) return false
    const dependents = this.dependents.get(sender.scope) ?? new Set(dependentsFirst([sender.scope]))
    this.dependents.set(sender.scope, dependents)
    return dependents.has(holder)
  }
}

/** Visits all that can be reached, nearest first, without running a getter. */
export function search(roots: unknown[], visit: Visit, skipsRelays = true): void {
  const queue = roots.map((value) => ({ value, isMember: true, instances: 0, isRoot: true }))
  for (const { value, isMember, instances, isRoot } of queue) {
    if (skipsRelays && cellOf(value) && scopesBehind(value).some(decides)) continue
    const real = unwrapViews(value)
    if (typeof real === 'function' || !visit(toRaw(real), isMember) || !hasProperties(real))
      continue
    const raw = toRaw(real)
    const isInstance = !isRef(raw) && !isPlainObject(raw) && /Object|Error/.test(tagOf(raw))
    if (isInstance && instances >= MAX_INSTANCES) continue
    const holdsMembers = isMember && !isRef(real) && (isRoot || isProxy(real) || isGroup(real))
    for (const item of itemsOf(raw, isInstance)) {
      queue.push({
        value: item,
        isMember: holdsMembers,
        instances: instances + +isInstance,
        isRoot: false,
      })
    }
  }
}

function itemsOf(raw: object, isInstance: boolean): unknown[] {
  if (isRef(raw)) {
    const [object, key] = propertyBehind(raw) ?? []
    if (!object) return [heldBy(raw)]
    return scopesBehind(object).some(decides) ? [] : [ownValue(toRaw(object), key!)]
  }
  if (raw instanceof Map) return [...raw].flat()
  if (raw instanceof Set) return [...raw]
  const hasItems = isInstance || Array.isArray(raw) || isPlainObject(raw)
  return hasItems ? ownEntries(raw).map(([, item]) => item) : []
}
