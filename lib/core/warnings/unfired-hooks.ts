// A run neither renders nor is cached, so some hooks never fire in it.
import { onActivated, onDeactivated, onUpdated } from 'vue'
import { asComponent, asRun } from '../lifetime/holders'
import type { Blueprint, Holder, Run, Scope } from '../lifetime/records'
import { ACTIVATED, BEFORE_UPDATE, DEACTIVATED, UPDATED } from '../vue/stand-in'
import { warnOnce } from './warn-once'

const inComponent = 'Register it in the component, or watch the state with flush: "post".'
const withPlugin = 'Add the pauseWhenHidden plugin, or register it in the component.'

/** Each hook, with the consumer's hook that shows when it would have fired. */
const hooks = [
  { list: UPDATED, name: 'onUpdated', onMissed: onUpdated, fix: inComponent },
  { list: BEFORE_UPDATE, name: 'onBeforeUpdate', onMissed: onUpdated, fix: inComponent },
  { list: ACTIVATED, name: 'onActivated', onMissed: onActivated, fix: withPlugin },
  { list: DEACTIVATED, name: 'onDeactivated', onMissed: onDeactivated, fix: withPlugin },
] as const

type Hook = (typeof hooks)[number]

/** For each run: the hooks of its dependencies, by whose they are. */
const inherited = new WeakMap<Run, Map<Blueprint, Hook[]>>()

/** Warns at the moment when a hook would have fired, had this consumer called the composable. */
export function watchUnfiredHooks({ run, blueprint }: Scope, holder: Holder | undefined): void {
  const unfired = new Map(inherited.get(run))
  const own = hooks.filter(({ list }) => run.standIn[list]?.length)
  if (own.length) unfired.set(blueprint, own)

  const dependent = asRun(holder)
  const component = asComponent(holder)
  for (const [owner, list] of unfired) {
    if (dependent)
      inherited.set(dependent, (inherited.get(dependent) ?? new Map()).set(owner, list))
    if (component) for (const hook of list) hook.onMissed(() => warnOfHook(owner, hook), component)
  }
}

function warnOfHook(owner: Blueprint, { name, fix }: Hook): void {
  const cause = (): string => `${name} never fires in a shared composable`
  warnOnce(owner, name, 'a-hook-never-fires', cause, fix)
}
