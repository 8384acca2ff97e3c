import { isRef, toRaw } from 'vue'
import { dependentsOf } from '../core/lifetime/graph'
import { dependentsFirst } from '../core/lifetime/order'
import type { Scope } from '../core/lifetime/records'
import type { Cell } from '../core/view/cell'
import { hasProperties, ownValue } from '../core/view/shapes'
import { ownEntries } from '../core/view/state'
import { propertyBehind } from '../core/vue/refs'
import { decides, unwrapViews, withholds } from './relays'
import { search, type Visit } from './search'
import { allowedMembers, optionsOf, type CarryingRun } from './snapshot'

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
