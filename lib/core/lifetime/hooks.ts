import { onBeforeMount, onMounted, onServerPrefetch, queuePostFlushCb } from 'vue'
import { isPastSetup, type Instance } from '../vue/instance'
import { BEFORE_MOUNT, MOUNTED, SERVER_PREFETCH, type Hooks } from '../vue/stand-in'
import { isOnServer } from './context'
import { runBehind } from './frames'
import type { Run, Scope } from './records'

const IS_MOUNTING = 1
const IS_MOUNTED = 2

/** Moves the scope on to `stage`, and fires the mount hooks that are due and have not fired. */
export function fireMountHooks(scope: Scope, stage = 0): void {
  const { run } = scope
  if (stage > scope.stage) scope.stage = stage
  if (scope.state === 'pending') {
    // An async composable may await a dependency's `onMounted`. So the dependency's hooks fire now,
    // and the run's own hooks wait for its result.
    const waiting = run.awaitingMount ?? []
    for (const dependency of scope.stage < IS_MOUNTED ? waiting : waiting.splice(0)) {
      fireMountHooks(dependency, scope.stage)
    }
  }
  if (scope.state !== 'running') return
  run.awaitingMount?.splice(0)
  if (scope.stage >= IS_MOUNTING) fireOnce(run, run.standIn[BEFORE_MOUNT])
  if (scope.stage >= IS_MOUNTED) {
    run.standIn.isMounted = true
    fireOnce(run, run.standIn[MOUNTED])
  }
}

function fireOnce(run: Run, hooks: Hooks | undefined): void {
  // A hook may end its own run, or add another hook.
  while (hooks?.length && !run.ended) run.enter(hooks.shift()!)
}

/** Fires the scope's mount and prefetch hooks with those of the calling component or run. */
export function followHooks(scope: Scope, instance: Instance | undefined, counted: boolean): void {
  const { standIn } = scope.run
  // Also in the browser: `useId` numbers a component with a prefetch hook differently.
  if (standIn[SERVER_PREFETCH] && instance && !isPastSetup(instance)) {
    onServerPrefetch(isOnServer(scope) ? prefetchHookOf(scope) : () => {}, instance)
  }
  if (scope.stage === IS_MOUNTED) return
  const hasNoHooks = scope.state === 'running' && !standIn[BEFORE_MOUNT] && !standIn[MOUNTED]
  if (hasNoHooks) fireMountHooks(scope, IS_MOUNTED)
  else if (instance && !instance.isMounted) awaitMount(scope, instance)
  else if (!isOnServer(scope) && (counted || !scope.consumers.size)) {
    fireMountHooks(scope, IS_MOUNTED)
  }
}

function awaitMount(scope: Scope | undefined, instance: Instance): void {
  const dependent = runBehind(instance)
  if (dependent) (dependent.awaitingMount ??= []).push(scope!)
  const beforeMount = (): void => scope && fireMountHooks(scope, IS_MOUNTING)
  const mounted = (): void => {
    if (scope) fireMountHooks(scope, IS_MOUNTED)
    // A component keeps its hooks, and may move on to another key.
    scope = undefined
  }
  if (isPastSetup(instance)) {
    beforeMount()
    queuePostFlushCb(mounted)
  } else {
    onBeforeMount(beforeMount, instance)
    onMounted(mounted, instance)
  }
}

const prefetchHookOf = (scope: Scope) => (): unknown => {
  const { run } = scope
  if (run.ended) return
  const hooks = run.standIn[SERVER_PREFETCH] ?? []
  // Vue has reported a hook's rejection already, so the consumers only wait.
  return (run.prefetch ??= run.enter(() => Promise.allSettled(hooks.map((hook) => hook()))))
}
