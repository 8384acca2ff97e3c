// What a logout left: the live scopes that a reset of a label did not reach.
import type { Subject } from '../protocol'
import { isLive } from './rows'

export interface Logout {
  label: string
  /** Unknown where no event has told of it. */
  time?: number
}

export interface LeftOver {
  scope: Subject
  /** Why it may have the old user's data. */
  reasons: string[]
}

/** As the selection. The label comes last, since it may contain anything. */
export const idOfLogout = ({ time, label }: Logout): string => `logout:${time ?? ''}:${label}`

export function logoutOf(id: string | undefined): Logout | undefined {
  const [, time, label] = id?.match(/^logout:(\d*):(.*)$/s) ?? []
  return label === undefined ? undefined : { time: time ? Number(time) : undefined, label }
}

/** The likeliest first. */
export function findLeftOver(all: Subject[], { label, time = Infinity }: Logout): LeftOver[] {
  const live = all.filter(isLive)
  const users = usersOfLabel(live, label)
  const rank = ({ scope, reasons }: LeftOver): number => reasons.length + +users.has(scope) / 2
  return live
    .filter((it) => !it.labels.includes(label) && (it.start <= time || it.isStored))
    .map((scope) => {
      const used = users.get(scope)
      const reasons = [
        used && `uses ${used.name}`,
        scope.hasChanged && 'has changed',
        scope.isStored && 'is stored',
      ]
      return { scope, reasons: reasons.filter((it) => typeof it === 'string') }
    })
    .sort((a, b) => rank(b) - rank(a))
}

/** For each scope that holds one with the label, however indirectly: that one. */
function usersOfLabel(live: Subject[], label: string): Map<Subject, Subject> {
  const byId = new Map(live.map((it) => [`scope:${it.id}`, it]))
  const users = new Map(live.filter((it) => it.labels.includes(label)).map((it) => [it, it]))
  for (const [{ holders }, labelled] of users) {
    for (const { id } of holders) {
      const holder = byId.get(id)
      if (holder && !users.has(holder)) users.set(holder, labelled)
    }
  }
  return users
}
