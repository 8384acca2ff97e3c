// An edited list comes back as JSON, which does not say which item was which.
import { display, toJson } from './display'
import type { Slot } from './slots'

/** Enough for every list that an editor shows. A larger paste goes by order beyond these. */
const MAX_COMPARED = 100

interface Item {
  index: number
  json: string
}

/**
 * For each edited item, the index of the item that it was, or `undefined` for a new one. By position
 * alone, deleting an item would write each later one into its neighbour.
 */
export function findOrigins(before: Slot[], after: Slot[]): (number | undefined)[] {
  const [free, open] = [new Set(before.map(toItem)), new Set(after.map(toItem))]
  const origins: (number | undefined)[] = after.map(() => undefined)

  function pair(edited: Item, old: Item | undefined): void {
    if (!old || !open.has(edited) || !free.delete(old)) return
    open.delete(edited)
    origins[edited.index] = old.index
  }

  function pairEqual(keyOf: (item: Item, place: number) => unknown): void {
    const byKey = new Map<unknown, Item[]>()
    for (const [place, old] of [...[...free].entries()].reverse()) {
      const key = keyOf(old, place)
      if (!byKey.get(key)?.push(old)) byKey.set(key, [old])
    }
    for (const [place, it] of [...open].entries()) pair(it, byKey.get(keyOf(it, place))?.pop())
  }

  // The untouched items, then the moved ones, then the changed ones.
  pairEqual(({ index, json }) => `${index} ${json}`)
  pairEqual(({ json }) => json)
  for (const { edited, old } of mostAlikeFirst([...open], [...free])) pair(edited, old)
  pairEqual((_, place) => place)
  return origins
}

const toItem = (slot: Slot, index: number): Item => ({ index, json: toJson(display(slot)) })

function mostAlikeFirst(open: Item[], free: Item[]): { edited: Item; old: Item }[] {
  const withLeaves = (items: Item[]): [Item, string[]][] =>
    items.slice(0, MAX_COMPARED).map((it) => [it, leavesOf(JSON.parse(it.json), '')])
  const olds = withLeaves(free).map(([old, leaves]) => ({ old, leaves: new Set(leaves) }))
  return withLeaves(open)
    .flatMap(([edited, own]) =>
      olds.map(({ old, leaves }) => ({
        edited,
        old,
        shared: own.filter((it) => leaves.has(it)).length,
        distance: Math.abs(edited.index - old.index),
      })),
    )
    .sort((a, b) => b.shared - a.shared || a.distance - b.distance)
}

const leavesOf = (json: unknown, path: string): string[] =>
  Object(json) === json
    ? Object.entries(json as object).flatMap(([key, it]) => leavesOf(it, `${path}.${key}`))
    : [`${path} ${JSON.stringify(json)}`]
