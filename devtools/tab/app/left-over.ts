// The selection of a label's line in the chart: a logout, or else a `resetLabel`.
import type { LogoutItem, LogoutReport, Subject } from '../protocol'

export interface Logout {
  label: string
  /** Without it, the label's latest logout. */
  time?: number
}

/** As the selection. The label comes last, since it may contain anything. */
export const idOfLogout = ({ time, label }: Logout): string => `logout:${time ?? ''}:${label}`

export function logoutOf(id: string | undefined): Logout | undefined {
  const [, time, label] = id?.match(/^logout:(\d*):(.*)$/s) ?? []
  return label === undefined ? undefined : { time: time ? Number(time) : undefined, label }
}

/** Oldest first. */
export const reportsIn = (subjects: Subject[]): LogoutReport[] =>
  [...new Set(subjects.map((it) => it.logouts))].flat().sort((a, b) => a.time - b.time)

/** Each registry of the page reports its own part of a logout, and all of lite's and Pinia's. */
export function findReport(all: Subject[], { label, time }: Logout): LogoutReport | undefined {
  const ofLabel = reportsIn(all).filter((it) => it.label === label)
  const parts = ofLabel.filter((it) => it.time === (time ?? ofLabel.at(-1)!.time))
  const joined = (list: 'ended' | 'left'): LogoutItem[] => [
    ...new Map(parts.flatMap((it) => it[list]).map((it) => [JSON.stringify(it), it])).values(),
  ]
  return parts[0] && { ...parts[0], ended: joined('ended'), left: joined('left') }
}
