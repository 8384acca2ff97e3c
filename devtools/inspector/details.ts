import type { ComponentInternalInstance } from 'vue'
import type { ScopeInfo } from '../../lib/index'
import type { Row, Sections } from './api'
import { shortSource } from '../editor'
import {
  consumerName,
  counted,
  errorText,
  lifetimeNames,
  lifetimeOf,
  scopeName,
  termsOf,
} from '../names'
import type { Entry, History } from '../recording/history'
import type { Recorder } from '../recording/recorder'
import type { StrandedScope } from '../recording/stranded'
import { groupsLeft, nameOfItem, UNSEEN } from '../tab/logout-text'
import type { LogoutItem, LogoutReport, ValueChange } from '../tab/protocol'
import { whyAlive } from '../tab/why-alive'
import { display, isCutShort, MORE, note, PANEL_LIMITS } from './display'
import {
  isEditable,
  isPending,
  kindOf,
  membersOf,
  stateMembersOf,
  type MemberKind,
} from './members'
import { FIRST_ROW, limitsFor } from './paging'
import { idOfReport, select } from './tree'

const MAX_ROWS = 100
/** The Components tab draws every section open: a thousand stall it for seconds. */
const MAX_COMPONENT_SECTIONS = 25

/** The root shows every scope's state, so it shows less of each. */
const ROOT_LIMITS = { ...PANEL_LIMITS, values: 200 }
const NO_STATE = 'It returns no writable state. Return a ref to see it here, and to hydrate it.'

const cutShort = (hidden: number): Row => ({
  key: MORE,
  value: note(`(cut short: ${hidden} more)`),
})

/** One row for each item, and one that counts the items left out. */
function rowsOf<T>(items: T[], toRow: (item: T) => Row): Row[] {
  const rows = items.slice(0, MAX_ROWS).map(toRow)
  const hidden = items.length - rows.length
  return hidden ? [...rows, cutShort(hidden)] : rows
}

const clock = (time: number): string => new Date(time).toLocaleTimeString('en-GB')

function age(since: number): string {
  const seconds = Math.round((Date.now() - since) / 1000)
  return seconds < 120 ? `${seconds} s` : `${Math.round(seconds / 60)} min`
}

function memberRows(scope: ScopeInfo): Record<MemberKind, Row[]> {
  const sections: Record<MemberKind, Row[]> = { state: [], computeds: [], functions: [] }
  const { slots, size } = membersOf(scope)
  for (const member of slots) {
    const row = {
      key: member.label,
      value: display(member, limitsFor(scope)),
      editable: isEditable(scope, member),
    }
    sections[kindOf(member)].push(row)
  }
  if (size > slots.length) sections.state.push(cutShort(size - slots.length))
  if (isPending(scope)) sections.state.push({ key: 'result', value: note('(pending)') })
  return sections
}

function optionRows({ options }: ScopeInfo): Row[] {
  return Object.entries(options)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => ({ key, value: display({ read: () => value }) }))
}

const summary = (scope: ScopeInfo): Row => ({
  key: scopeName(scope),
  value: note(`${counted(scope.subscribers, 'consumer')}, ${lifetimeNames[scope.lifetime]}`),
})

type Stored = NonNullable<ScopeInfo['stored']>[number]

const termsRow = (stored: Stored): Row => ({ key: stored.key, value: note(termsOf(stored)) })

const storedRow = ({ key, error }: Stored): Row => ({
  key,
  value: note(error.value ? errorText(error.value) : 'in step with the storage'),
})

const changeRow = ({ time, path, oldValue, newValue, writer }: ValueChange): Row => ({
  key: clock(time),
  value: note(`${path}: ${oldValue} → ${newValue}, by ${writer}`),
})

function scopeSections(scope: ScopeInfo, all: ScopeInfo[], recorder: Recorder): Sections {
  const resets = recorder.resetsOf(scope)
  const uses = all.filter((other) => other.consumers.some((consumer) => consumer.scope === scope))
  const members = memberRows(scope)
  const { row } = limitsFor(scope)
  const hasPages = row || members.state.concat(members.computeds).some((it) => isCutShort(it.value))
  const hasState =
    isPending(scope) || scope.clearedBy !== undefined || members.state.some((it) => it.editable)
  const source = shortSource(scope)
  return {
    ...(hasState ? {} : { note: [{ key: 'state', value: note(NO_STATE) }] }),
    ...(hasPages ? { page: [{ key: FIRST_ROW, value: row, editable: true }] } : {}),
    ...members,
    'last changes': recorder.changes.of(scope.id).map(changeRow).reverse(),
    consumers: rowsOf(scope.consumers, (consumer) => ({
      key: consumer.type,
      value: note(consumerName(consumer)),
    })),
    resets: [...resets].reverse().map((it) => ({ key: clock(it.time), value: note(it.detail) })),
    ...(scope.stored && {
      stored: scope.stored.map(storedRow),
      'stored as': scope.stored.map(termsRow),
    }),
    uses: rowsOf(uses, summary),
    scope: [
      { key: 'lifetime', value: note(lifetimeOf(scope)) },
      {
        key: 'why',
        value: note(whyAlive(recorder.keeps()(scope), Date.now()).replaceAll('`', '')),
      },
      { key: 'consumers', value: scope.subscribers },
      { key: 'age', value: note(age(scope.createdAt)) },
      { key: 'runs', value: scope.runs },
      ...(source ? [{ key: 'defined at', value: note(source) }] : []),
      ...(scope.keyed ? [{ key: 'key', value: display({ read: () => scope.key }) }] : []),
    ],
    options: optionRows(scope),
  }
}

const historyRow = ({ number, time, type, scope, detail }: Entry): Row => ({
  key: `#${number} ${clock(time)}`,
  value: note(`${type} ${scope}${detail && ` · ${detail}`}`),
})

function historySections({ recent, earlier }: History): Sections {
  const lists = {
    'earlier resets': earlier.reset!,
    'earlier errors': earlier.error!,
    'newest first': recent,
    'earlier disposals': earlier.dispose!,
  }
  const shown = Object.entries(lists).filter(([, list]) => list.length || list === recent)
  return Object.fromEntries(shown.map(([name, list]) => [name, list.map(historyRow).reverse()]))
}

const itemRow = (item: LogoutItem): Row => ({
  key: nameOfItem(item),
  value: note(item.reasons.join(', ') || 'lacks the label'),
})

function logoutSections(report: LogoutReport): Sections {
  const left = groupsLeft(report).map(({ title, items }) => [
    `left: ${title}`,
    rowsOf(items, itemRow),
  ])
  return {
    ended: rowsOf(report.ended, itemRow),
    ...Object.fromEntries(left),
    logout: [
      ...(report.calledBy ? [{ key: 'called by', value: note(report.calledBy) }] : []),
      { key: 'note', value: note(report.isOver ? UNSEEN : 'It is still under way.') },
    ],
  }
}

function strandedSections({ failed, reason, consumers }: StrandedScope): Sections {
  const next = failed ? 'A reset, or the next call, tries again.' : 'They keep its last values.'
  return {
    scope: [{ key: failed ? 'failed' : 'disposed', value: note(`${reason}. ${next}`) }],
    'stranded consumers': rowsOf(consumers, ({ type, name }) => ({ key: type, value: note(name) })),
  }
}

/** A scope's state as one value. An edit's path begins with the scope's name. */
function stateRow(scope: ScopeInfo): Row {
  const members = stateMembersOf(scope).map((it) => [it.label, display(it, ROOT_LIMITS)])
  return { key: scopeName(scope), value: Object.fromEntries(members), editable: true }
}

/** What the state pane shows for a node. */
export function detailsOf(nodeId: string, recorder: Recorder): Sections {
  const all = recorder.scopes()
  const { kind, id, scopes } = select(all, nodeId)
  if (kind === 'history') return historySections(recorder.history)
  if (kind === 'logouts' || kind === 'logout') {
    const { reports } = recorder.logouts
    const report =
      kind === 'logouts' ? reports.at(-1) : reports.find((it) => idOfReport(it) === nodeId)
    return report ? logoutSections(report) : {}
  }
  const stranded = kind === 'stranded' && recorder.stranded().find((it) => it.id === id)
  if (stranded) return strandedSections(stranded)
  if (kind === 'scope' || kind === 'stranded') {
    const [scope] = scopes
    return scope
      ? scopeSections(scope, all, recorder)
      : { scope: [{ key: 'lifetime', value: note('disposed: History says why') }] }
  }
  if (kind === 'labels') {
    const labels = [...new Set(all.flatMap((scope) => scope.labels))]
    const size = (label: string): number => all.filter((it) => it.labels.includes(label)).length
    return { labels: rowsOf(labels, (key) => ({ key, value: note(counted(size(key), 'scope')) })) }
  }
  return { state: rowsOf(scopes, stateRow), scopes: rowsOf(scopes, summary) }
}

/** One section in the Components tab for each scope that the component holds. */
export function componentRows(
  instance: ComponentInternalInstance,
  scopes: ScopeInfo[],
): (Row & { type: string })[] {
  const held = scopes.filter((scope) => scope.consumers.some((it) => it.instance === instance))
  const rows = held.slice(0, MAX_COMPONENT_SECTIONS).flatMap((scope) => {
    const { state, computeds } = memberRows(scope)
    const count = { key: '(scope)', value: note(counted(scope.subscribers, 'consumer')) }
    const type = `lifetimes: ${scopeName(scope)}`
    return [count, ...state, ...computeds].map((row) => ({ ...row, type, editable: false }))
  })
  const hidden = held.length - MAX_COMPONENT_SECTIONS
  return hidden > 0 ? [...rows, { ...cutShort(hidden), type: 'lifetimes: other scopes' }] : rows
}
