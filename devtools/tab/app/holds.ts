// Who holds whom: the graph, before and after its layout, and the chains that keep a scope alive.
import { Graph, layout } from '@dagrejs/dagre'
import type { Holder, Subject } from '../protocol'
import { groupBy, isLive, MAX_LOOSE_KEYS } from './rows'
import { shortenKeys } from './short-keys'

const MAX_NODES = 120
const MAX_LOOSE_NAMESAKES = 3
const MAX_CHAINS = 30
const MAX_LABEL = 26
const MIN_SCALE = 0.75
/** Boxes that are further apart than this many times their least distance no longer read as a group. */
const MAX_SPREAD = 4
export const NODE_HEIGHT = 26

export interface HoldNode {
  id: string
  type: Holder['type']
  name: string
  /** For a scope with a long key, the name with only what sets that key apart. */
  shortName?: string
  /** Whether it is the selection, or part of what keeps that alive. */
  isOnChain: boolean
}

export interface Holds {
  nodes: HoldNode[]
  /** From holder to held. */
  edges: [string, string][]
  leftOut: number
}

const idOf = (subject: Subject): string => `scope:${subject.id}`

/** These scopes and all that hold them, however indirectly. */
function withHolders(subjects: Subject[], live: Map<string, Subject>): Set<Subject> {
  const found = new Set(subjects.filter(isLive))
  for (const { holders } of found) {
    for (const { id } of holders) if (live.has(id)) found.add(live.get(id)!)
  }
  return found
}

const liveById = (all: Subject[]): Map<string, Subject> =>
  new Map(all.filter(isLive).map((it) => [idOf(it), it]))

export function findHolds(all: Subject[], shown: Subject[], selected: Subject[]): Holds {
  const live = liveById(all)
  const onChain = withHolders(selected, live)
  // The selection first, so that it is not what the bound leaves out.
  const scopes = [...new Set([...onChain, ...withHolders(shown, live)])]
  const merged = mergeCrowds(scopes, selected.length === 1 ? selected[0] : undefined)
  const shortNames = shortNamesOf(scopes)
  const nodes = new Map<string, HoldNode>()
  const edges = new Map<string, [string, string]>()
  const leftOut = new Set<string>()

  const add = (holder: Holder, isOnChain: boolean): string | undefined => {
    const { id, type, name } = merged.get(holder.id) ?? holder
    if (nodes.has(id)) return id
    if (nodes.size >= MAX_NODES) leftOut.add(id)
    else nodes.set(id, { id, type, name, shortName: shortNames.get(id), isOnChain })
    return nodes.get(id)?.id
  }
  for (const scope of scopes) {
    const to = add({ id: idOf(scope), type: 'scope', name: scope.name }, onChain.has(scope))
    for (const holder of to ? scope.holders : []) {
      const from = add(holder, onChain.has(scope))
      if (from && from !== to) edges.set(`${from} ${to}`, [from, to!])
    }
  }
  return { nodes: [...nodes.values()], edges: [...edges.values()], leftOut: leftOut.size }
}

function shortNamesOf(scopes: Subject[]): Map<string, string> {
  const names = new Map<string, string>()
  const keyed = scopes.filter((it) => it.keyed)
  for (const group of groupBy(keyed, (it) => it.handleId).values()) {
    const short = shortenKeys(group.map((it) => it.key!))
    for (const it of group) {
      if (short.has(it.key!)) names.set(idOf(it), `${it.handle}(${short.get(it.key!)})`)
    }
  }
  return names
}

/** For each of a handle's many keys, and each of many namesakes: the one node that stands for all. */
function mergeCrowds(scopes: Subject[], apart: Subject | undefined): Map<string, Holder> {
  const merged = new Map<string, Holder>()
  for (const [handleId, group] of groupBy(scopes, (it) => it.handleId)) {
    if (group.length <= MAX_LOOSE_KEYS) continue
    const crowd = group.filter((it) => it !== apart)
    const name = `${group[0]!.handle} × ${crowd.length.toLocaleString('en')}`
    for (const it of crowd) merged.set(idOf(it), { id: `handle:${handleId}`, type: 'scope', name })
  }
  const holders = scopes.flatMap((it) => it.holders).filter((it) => it.type !== 'scope')
  for (const [id, group] of groupBy(holders, (it) => `${it.type}s:${it.name}`)) {
    const ids = new Set(group.map((it) => it.id))
    if (ids.size <= MAX_LOOSE_NAMESAKES) continue
    const node = {
      id,
      type: group[0]!.type,
      name: `${group[0]!.name} × ${ids.size.toLocaleString('en')}`,
    }
    for (const own of ids) merged.set(own, node)
  }
  return merged
}

export interface Chain {
  /** From what nobody holds, down to the scope. */
  links: Pick<Holder, 'type' | 'name'>[]
  /** How many chains read the same. */
  times: number
}

/** `isCut` says that there are more. */
export function findChains(all: Subject[], scope: Subject): { chains: Chain[]; isCut: boolean } {
  const live = liveById(all)
  const chains: Chain[] = []
  const climb = (at: Subject, below: Chain['links']): void => {
    const links = [{ type: 'scope' as const, name: at.name }, ...below]
    if (!at.holders.length && below.length) chains.push({ links, times: 1 })
    for (const group of groupBy(at.holders, (it) =>
      it.type === 'scope' ? it.id : it.name,
    ).values()) {
      if (chains.length > MAX_CHAINS) return
      const above = live.get(group[0]!.id)
      // Two scopes can hold each other for as long as a computed reads a key.
      if (above && links.length <= live.size) climb(above, links)
      else chains.push({ links: [group[0]!, ...links], times: group.length })
    }
  }
  climb(scope, [])
  return { chains: chains.slice(0, MAX_CHAINS), isCut: chains.length > MAX_CHAINS }
}

type Point = { x: number; y: number }
export type Size = { width: number; height: number }

/** The graph at its most compact. */
export interface Layout extends Size {
  boxes: Map<string, Point & { width: number; label: string }>
  edges: { from: string; to: string; bends: Point[] }[]
}

export interface Drawing extends Size, Pick<Layout, 'boxes'> {
  scale: number
  paths: { from: string; to: string; path: string }[]
}

/** Keys that begin alike differ at their end, so it is the middle that goes. */
function shorten(name: string): string {
  const characters = [...name]
  if (characters.length <= MAX_LABEL) return name
  const half = MAX_LABEL / 2
  return [...characters.slice(0, half), '…', ...characters.slice(1 - half)].join('')
}

export function layOutHolds({ nodes, edges }: Omit<Holds, 'leftOut'>): Layout {
  const graph = new Graph()
  graph.setGraph({ rankdir: 'LR', nodesep: 12, ranksep: 36, edgesep: 6, marginx: 12, marginy: 12 })
  for (const { id, name, shortName } of nodes) {
    const label = shorten(shortName ?? name)
    graph.setNode(id, { label, width: 22 + label.length * 7.2, height: NODE_HEIGHT })
  }
  for (const [from, to] of edges) graph.setEdge(from, to, {})
  layout(graph)
  const { width, height } = graph.graph() as Size
  const bendsOf = (from: string, to: string): Point[] => graph.edge(from, to).points.slice(2, -2)
  return {
    width,
    height,
    boxes: new Map(nodes.map(({ id }) => [id, graph.node(id)])),
    edges: edges.map(([from, to]) => ({ from, to, bends: bendsOf(from, to) })),
  }
}

/** Shrinks the graph as far as it stays readable, and spreads it over the room that is left. */
export function drawHolds(compact: Layout, room: Size): Drawing {
  const fit = Math.min(1, room.width / compact.width, room.height / compact.height)
  const scale = Math.max(MIN_SCALE, fit)
  const width = Math.max(compact.width, room.width / scale)
  const height = Math.max(compact.height, room.height / scale)
  const centres = [...compact.boxes.values()]
  const spreadX = spread(
    centres.map((it) => it.x),
    width - compact.width,
  )
  const spreadY = spread(
    centres.map((it) => it.y),
    height - compact.height,
  )
  const move = <T extends Point>(it: T): T => ({ ...it, x: spreadX(it.x), y: spreadY(it.y) })

  const boxes = new Map([...compact.boxes].map(([id, box]) => [id, move(box)]))
  const paths = compact.edges.map(({ from, to, bends }) => {
    const [start, end] = [boxes.get(from)!, boxes.get(to)!]
    const points = [
      { x: start.x + start.width / 2, y: start.y },
      ...bends.map(move),
      { x: end.x - end.width / 2 - 5, y: end.y },
    ]
    return { from, to, path: curveThrough(points) }
  })
  return { width, height, scale, boxes, paths }
}

/** Shares the spare room out between the places on one axis, and centres them in the rest. */
function spread(places: number[], spare: number): (place: number) => number {
  const first = Math.min(...places)
  const span = Math.max(...places) - first
  const growth = span && Math.min(spare / span, MAX_SPREAD - 1)
  return (place) => place + (place - first) * growth + (spare - span * growth) / 2
}

const curveThrough = (points: Point[]): string =>
  points
    .map(({ x, y }, index) => {
      const last = points[index - 1]
      const middle = last && (last.x + x) / 2
      return last ? `C${middle},${last.y} ${middle},${y} ${x},${y}` : `M${x},${y}`
    })
    .join(' ')
