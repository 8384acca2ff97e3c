// Turns scopes into the rows of the chart.
import type { Mark, Subject } from '../protocol'
import { reportsIn } from './left-over'
import { shortenKeys } from './short-keys'

/** A handle with more keys than this is one row, and one node of the graph. */
export const MAX_LOOSE_KEYS = 5
const MAX_STEPS = 60
const RESTART_MS = 1000

/** A stretch of a bar with one count. Without `to`, it goes on. */
export interface Stretch {
  from: number
  to: number | undefined
  count: number
  /** When `destroyAfter` runs out. */
  deadline?: number
}

/** The end of one scope in a row. */
export interface Ending {
  time: number
  why: string
  /** Whether the next scope began so soon that the bar looks unbroken. */
  isRestart: boolean
}

export interface Row {
  /** `scope:` or `handle:`, and the id. */
  id: string
  name: string
  /** The key or, of a long one, the part that sets it apart from its handle's other keys. */
  shortKey?: string
  /** One word. A group has none. */
  status?: string
  kind: 'scope' | 'key' | 'group'
  isLive: boolean
  isFailed: boolean
  /** Its consumers, or for a group its live keys. */
  count: number
  stretches: Stretch[]
  marks: Mark[]
  endings: Ending[]
  /** Why a live scope has no consumer, where that is not the usual thing. */
  flag?: 'nobody holds it' | 'cleared'
  subjects: Subject[]
}

export const isLive = (subject: Subject): boolean => subject.end === undefined

export function groupBy<T, Key>(items: T[], keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>()
  for (const item of items) {
    if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item])
  }
  return groups
}

/** Scopes that had one name in turn share a row, so that coming and going reads along a line. */
export function buildRows(subjects: Subject[], expanded: ReadonlySet<string>): Row[] {
  return [...groupBy(subjects, (it) => it.handleId).values()].flatMap((ofHandle) => {
    const byName = [...groupBy(ofHandle, (it) => it.name).values()]
    const rowsAs = (kind: Row['kind']): Row[] => {
      const short = shortenKeys(ofHandle.flatMap((it) => (it.keyed ? it.key! : [])))
      const shortKeyOf = ({ keyed, key, name, handle }: Subject): string | undefined => {
        if (!keyed) return
        // Even a short key would be cut off behind a long name, unless it is set apart.
        return short.get(key!) ?? (name === `${handle}(${key})` ? key : undefined)
      }
      return byName.map((it) => ({ ...scopeRow(it, kind), shortKey: shortKeyOf(it[0]!) }))
    }
    if (byName.length <= MAX_LOOSE_KEYS) return rowsAs('scope')
    const group = groupRow(ofHandle)
    return [group, ...(expanded.has(group.id) ? rowsAs('key') : [])]
  })
}

function scopeRow(subjects: Subject[], kind: Row['kind']): Row {
  const latest = subjects.at(-1)!
  const recent = subjects.slice(-MAX_STEPS)
  return {
    id: `scope:${latest.id}`,
    name: latest.name,
    status: latest.status ?? 'ended',
    kind,
    isLive: isLive(latest),
    isFailed: !isLive(latest) && !!latest.status,
    count: latest.holders.length,
    stretches: recent.flatMap(stretchesOf),
    marks: recent.flatMap((it) => it.marks),
    endings: endingsOf(recent),
    flag:
      latest.status === 'cleared'
        ? 'cleared'
        : latest.status === 'unheld'
          ? 'nobody holds it'
          : undefined,
    subjects: [latest],
  }
}

/** For the scopes that had one name in turn. */
export const endingsOf = (subjects: Subject[]): Ending[] =>
  subjects.flatMap(({ end, ending = '' }, index) => {
    if (end === undefined) return []
    const isRestart = (subjects[index + 1]?.start ?? Infinity) - end < RESTART_MS
    return { time: end, why: ending.replace(/^\w+: /, ''), isRestart }
  })

const stretchesOf = ({ counts, end, grace }: Subject): Stretch[] =>
  counts.map(([from, count], index) => ({
    from,
    to: counts[index + 1]?.[0] ?? end,
    count,
    deadline: count || grace === undefined ? undefined : from + grace,
  }))

function groupRow(subjects: Subject[]): Row {
  const [{ handleId, handle }] = subjects as [Subject]
  const marks = subjects.flatMap((it) => it.marks)
  const distinct = new Map(marks.map((it) => [`${it.type} ${it.time} ${it.label}`, it]))
  const count = subjects.filter(isLive).length
  return {
    id: `handle:${handleId}`,
    name: handle,
    kind: 'group',
    isLive: count > 0,
    isFailed: false,
    count,
    stretches: liveOverTime(subjects),
    marks: [...distinct.values()].slice(-MAX_STEPS),
    endings: [],
    subjects,
  }
}

function liveOverTime(subjects: Subject[]): Stretch[] {
  const changes = subjects
    .flatMap(({ start, end }) => [{ time: start, by: 1 }, ...(end ? [{ time: end, by: -1 }] : [])])
    .sort((a, b) => a.time - b.time)
  const step = Math.max(250, (changes.at(-1)!.time - changes[0]!.time) / MAX_STEPS)
  const stretches: Stretch[] = []
  for (const { time, by } of changes) {
    const last = stretches.at(-1)
    if (last && time - last.from < step) last.count += by
    else {
      if (last) last.to = time
      stretches.push({ from: time, to: undefined, count: (last?.count ?? 0) + by })
    }
  }
  return stretches.filter((it) => it.count)
}

/** One logout or `resetLabel`, as a line from the first row that it hit to the last. */
export interface Sweep {
  label: string
  time: number
  isLogout: boolean
  firstRow: number
  lastRow: number
}

export function findSweeps(rows: Row[]): Sweep[] {
  const sweeps = new Map<string, Sweep>()
  rows.forEach(({ marks }, row) => {
    for (const { label, time, isLogout = false } of marks) {
      if (label === undefined) continue
      const key = `${time} ${label}`
      sweeps.set(key, {
        label,
        time,
        isLogout,
        firstRow: sweeps.get(key)?.firstRow ?? row,
        lastRow: row,
      })
    }
  })
  // A logout that has reset none of these rows has left them all.
  for (const { label, time } of reportsIn(rows.map((it) => it.subjects[0]!))) {
    const key = `${time} ${label}`
    if (!sweeps.has(key)) sweeps.set(key, { label, time, isLogout: true, firstRow: 0, lastRow: 0 })
  }
  return [...sweeps.values()]
}

/** Of sweeps that are closer than `gap`, in milliseconds, only the latest has room for its label. */
export function withRoom(sweeps: Sweep[], gap: (sweep: Sweep) => number): Set<Sweep> {
  const shown: Sweep[] = []
  for (const sweep of [...sweeps].sort((a, b) => b.time - a.time)) {
    const next = shown.at(-1)
    if (!next || next.time - sweep.time > (gap(sweep) + gap(next)) / 2) shown.push(sweep)
  }
  return new Set(shown)
}
