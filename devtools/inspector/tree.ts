import type { ScopeInfo, ScopeLifetime } from '../../lib/index'
import { counted, handleName, lifetimeNames, scopeName } from '../names'
import { liteFeed } from '../recording/lite'
import type { StrandedScope } from '../recording/stranded'
import { clock } from '../tab/app/time'
import type { LogoutReport } from '../tab/protocol'

/** The panel renders every node it is sent. */
const MAX_CHILDREN = 250

interface Tag {
  label: string
  textColor: number
  backgroundColor: number
}

export interface TreeNode {
  id: string
  label: string
  tags: Tag[]
  /** Devtools need it on leaves too. */
  children: TreeNode[]
}

// Tags have no tooltip, which devtools would render as HTML.
const tag = (label: string, backgroundColor: number): Tag => ({
  label,
  backgroundColor,
  textColor: 0xffffff,
})

const lifetimeColors: Record<ScopeLifetime, number> = {
  auto: 0x15803d,
  kept: 0x1d4ed8,
  waiting: 0xb45309,
  unclaimed: 0xb91c1c,
}

const countTag = (count: number, noun: string): Tag => tag(counted(count, noun), 0x475569)

const node = (id: string, label: string, tags: Tag[] = [], all: TreeNode[] = []): TreeNode => {
  const hidden = all.length - MAX_CHILDREN
  const children = all.slice(0, MAX_CHILDREN)
  if (hidden > 0)
    children.push(node(`more:${id}`, `(cut short: ${hidden} more, search to find them)`))
  return { id, label, tags, children }
}

const storedTag = ({ stored }: ScopeInfo): Tag =>
  stored!.some((it) => it.error.value) ? tag('storage error', 0xb91c1c) : tag('stored', 0x0e7490)

/** `parent` keeps the id unique where a scope is listed again under a label. */
const scopeNode = (scope: ScopeInfo, parent = ''): TreeNode =>
  node(`scope:${scope.id}:${parent}`, scopeName(scope), [
    countTag(scope.subscribers, 'consumer'),
    tag(lifetimeNames[scope.lifetime], lifetimeColors[scope.lifetime]),
    ...(scope.pending ? [tag('pending', 0xb45309)] : []),
    ...(scope.paused ? [tag('paused', 0x57534e)] : []),
    ...(liteFeed().scopes.has(scope) ? [tag('lite', 0x4338ca)] : []),
    ...(scope.provider ? [tag('private', 0x0f766e)] : []),
    ...(scope.stored ? [storedTag(scope)] : []),
    ...scope.labels.map((label) => tag(label, 0x7e22ce)),
  ])

const strandedNode = ({ id, name, failed, consumers }: StrandedScope): TreeNode =>
  node(`stranded:${id}`, name, [
    tag(failed ? 'failed' : 'disposed', 0xb91c1c),
    countTag(consumers.length, 'stranded consumer'),
  ])

export const idOfReport = ({ time, label }: LogoutReport): string => `logout:${time}:${label}`

const logoutNode = (report: LogoutReport): TreeNode =>
  node(idOfReport(report), clock(report.time), [
    tag(report.label, 0x7e22ce),
    tag(`${report.ended.length} ended`, 0x475569),
    tag(report.isOver ? `${report.left.length} left` : 'under way', 0xb45309),
  ])

function groupBy<Key>(
  scopes: ScopeInfo[],
  keysOf: (scope: ScopeInfo) => Iterable<Key>,
): [Key, ScopeInfo[]][] {
  const groups = new Map<Key, ScopeInfo[]>()
  for (const scope of scopes) {
    for (const key of keysOf(scope)) {
      if (!groups.get(key)?.push(scope)) groups.set(key, [scope])
    }
  }
  return [...groups]
}

export function buildTree(
  all: ScopeInfo[],
  stranded: StrandedScope[],
  logouts: LogoutReport[],
  filter: string,
): TreeNode[] {
  const query = filter.trim().toLowerCase()
  const matches = (text: string): boolean => text.toLowerCase().includes(query)
  const scopes = all.filter((scope) => matches(scopeName(scope)) || scope.labels.some(matches))

  const handles = groupBy(scopes, (scope) => [scope.handleId]).flatMap(([id, group]) => {
    const nodes = group.map((scope) => scopeNode(scope))
    const first = group[0]!
    return first.keyed
      ? node(`handle:${id}`, handleName(first), [countTag(group.length, 'key')], nodes)
      : nodes
  })
  const labels = groupBy(scopes, (scope) => new Set(scope.labels)).map(([label, group]) => {
    const nodes = group.map((scope) => scopeNode(scope, label))
    return node(`label:${label}`, label, [countTag(group.length, 'scope')], nodes)
  })
  return [
    node(
      'scopes',
      'Scopes',
      [tag(`${scopes.length} live`, 0x475569)],
      [...stranded.filter((it) => matches(it.name)).map(strandedNode), ...handles],
    ),
    node('labels', 'Labels', [], labels),
    ...(logouts.length ? [node('logouts', 'Logouts', [], logouts.map(logoutNode).reverse())] : []),
    node('history', 'History'),
  ]
}

/** What a node stands for. */
export interface Selection {
  kind: string
  id?: number
  label?: string
  scopes: ScopeInfo[]
}

export function select(all: ScopeInfo[], nodeId: string): Selection {
  const [kind = '', ...parts] = nodeId.split(':')
  const id = Number(parts[0])
  if (kind === 'scopes') return { kind, scopes: all }
  if (kind === 'stranded') return { kind, id, scopes: [] }
  if (kind === 'scope') return { kind, scopes: all.filter((scope) => scope.id === id) }
  if (kind === 'handle') return { kind, scopes: all.filter((scope) => scope.handleId === id) }
  if (kind !== 'label') return { kind, scopes: [] }
  const label = parts.join(':')
  return { kind, label, scopes: all.filter((scope) => scope.labels.includes(label)) }
}
