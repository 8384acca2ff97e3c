import { isProxy, isRef, toRef, type Ref } from 'vue'
import { propertyBehind } from '../vue/refs'
import { cellOf, type Cell } from './cell'
import { beforeChange } from './history'
import { holdsRef, ownValue } from './shapes'

/**
 * Stops a view from following resets. Ada's ended run may still write to her cart, and must never
 * reach the next user's. A view may forward to another view, so this looks for the real objects.
 */
export function pin(cell: Cell | undefined): void {
  if (!cell?.shape) return
  const { origin } = beforeChange(cell)
  const real = realBehind(cell)
  cell.owner = real.owner
  cell.pointAt(cell.shape === 'ref' ? pinnedRef(real.source as unknown as Ref) : real.source)
  cell.origin = origin

  // A member that nobody has read yet may be read later.
  if (cell.shape !== 'ref' && !isProxy(cell.source)) {
    for (const key of Object.keys(cell.source)) {
      const value = ownValue(cell.source, key)
      if (isRef(value) || cellOf(value) || holdsRef(value)) cell.present(key, value)
    }
  }
  cell.members?.forEach((member) => [member, member.replacement].forEach(pin))
  pin(cell.outcome?.awaited)
}

function realBehind(cell: Cell): Pick<Cell, 'owner' | 'source'> {
  const place = beforeChange(cell)
  const inner = cellOf(place.source)
  return inner ? realBehind(inner) : place
}

/** `toRefs` of a view makes refs that read through that view. */
function pinnedRef(ref: Ref): Ref {
  const [object, key] = propertyBehind(ref) ?? []
  const cell = cellOf(object)
  return cell ? toRef(realBehind(cell).source, key!) : ref
}
