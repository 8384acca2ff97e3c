import { isProxy, isReadonly, isRef, isShallow, toRaw, triggerRef, type Ref } from 'vue'
import { isCollection, isComponent } from '../../lib/core/view/state'

/** One place in the state that the panel shows, and that an edit can address by its label. */
export interface Slot {
  label: string
  writable: boolean
  /** The ref in this place, if there is one. `read` and `write` go through it. */
  ref?: Ref
  /** May throw: it may run a getter. */
  read(): unknown
  write(value: unknown): void
  remove(): void
}

/** Some slots of a container, and how many it has in all. */
export interface Contents {
  slots: Slot[]
  size: number
}

type Bag = Record<string, unknown>

/** Whether the panel looks inside it. A component instance would lead to the whole app. */
export function isContainer(value: unknown): value is object {
  if (typeof value !== 'object' || !value) return false
  const raw = toRaw(value)
  if (isCollection(raw)) return true
  const isNode = typeof Node !== 'undefined' && raw instanceof Node
  return {}.toString.call(raw) === '[object Object]' && !isComponent(raw) && !isNode
}

// Devtools give these keys a meaning of their own, up to rendering the value as HTML.
const reserved =
  /^(_custom|_isArray|_vm|_|__v_\w+|__proto__|compilerOptions|constructor|fields|effect)$/

/** An invisible character is enough to make a reserved key an ordinary one. */
const defuse = (key: string): string => (reserved.test(key) ? `${key}\u200b` : key)

export const sizeOf = (container: object): number =>
  Array.isArray(container)
    ? container.length
    : container instanceof Map || container instanceof Set
      ? container.size
      : Object.keys(container).length

/** Where a page that is wanted from `row` on begins. A short container is always shown whole. */
export const pageStart = (container: object, limit: number, row: number): number =>
  row && Math.max(0, Math.min(row, sizeOf(container) - limit))

/** At most `limit` slots, the first of them as near to `row` as a full page allows. */
export function contentsOf(container: object, limit: number, row = 0): Contents {
  const start = pageStart(container, limit, row)
  if (container instanceof Map) {
    const labels = new Set<string>()
    const slots = range(container.keys(), start, limit).map((key, index) => {
      let label = Object(key) === key ? `object key ${start + index}` : defuse(String(key))
      while (labels.has(label)) label += ` (${typeof key})`
      labels.add(label)
      return slotOf(container, label, container.get(key), {
        write: (value) => container.set(key, value),
        remove: () => container.delete(key),
      })
    })
    return { slots, size: container.size }
  }
  if (container instanceof Set) {
    const slots = range(container.values(), start, limit).map((item, index) =>
      slotOf(container, String(start + index), item, {
        write: (value) => replaceInSet(container, item, value),
        remove: () => container.delete(item),
      }),
    )
    return { slots, size: container.size }
  }
  if (Array.isArray(container)) {
    const slots = range(container.keys(), start, limit).map((index) =>
      slotOf(container, String(index), container[index], {
        write: (value) => (container[index] = value),
        remove: () => container.splice(index, 1),
      }),
    )
    return { slots, size: container.length }
  }
  const keys = Object.keys(container)
  const slots = keys.slice(start, start + limit).map((key) => propertySlot(container as Bag, key))
  return { slots, size: keys.length }
}

function range<T>(items: Iterable<T>, start: number, limit: number): T[] {
  const taken: T[] = []
  let skipped = 0
  for (const item of items) {
    if (taken.length >= limit) break
    if (skipped++ >= start) taken.push(item)
  }
  return taken
}

/** A slot that holds `held`, or reaches through it if that is a ref. */
export function slotOf(
  container: unknown,
  label: string,
  held: unknown,
  { write, remove }: Pick<Slot, 'write' | 'remove'>,
): Slot {
  const ref = isRef(held) ? held : undefined
  return {
    label,
    ref,
    remove,
    writable: !isReadonly(container) && !isReadonly(ref),
    read: () => (ref ? ref.value : held),
    write: ref ? (value) => (ref.value = value) : write,
  }
}

function propertySlot(object: Bag, key: string): Slot {
  const { get, set, writable, value } = Object.getOwnPropertyDescriptor(toRaw(object), key)!
  const label = defuse(key)
  const actions = {
    write: (next: unknown) => (object[key] = next),
    remove: () => delete object[key],
  }
  // A deep proxy unwraps its refs. Elsewhere the ref is read from the object, which may be a view.
  if (isRef(value)) {
    return slotOf(
      object,
      label,
      isProxy(object) && !isShallow(object) ? value : object[key],
      actions,
    )
  }
  return {
    label,
    writable: !isReadonly(object) && (get ? !!set : !!writable),
    read: () => object[key],
    ...actions,
  }
}

/** Keeps the order, which is how the panel addresses a Set's items. */
function replaceInSet(set: Set<unknown>, item: unknown, next: unknown): void {
  const items = [...set].map((other) => (Object.is(other, item) ? next : other))
  set.clear()
  for (const other of items) set.add(other)
}

export function addSlot(container: object, label: string, value: unknown): void {
  if (container instanceof Map) {
    const numeric = typeof container.keys().next().value === 'number' && String(+label) === label
    container.set(numeric ? +label : label, value)
  } else if (container instanceof Set) container.add(value)
  else if (Array.isArray(container)) container.push(value)
  else if (label !== '__proto__') (container as Bag)[label] = value
}

/** Vue does not see a change inside a shallow ref by itself. */
export function wake({ ref }: Slot): void {
  if (ref && isShallow(ref)) triggerRef(ref)
}
