import { shallowRef, triggerRef, type Ref } from 'vue'
import type { LifetimeHooks, Scope } from './records'

/** Calls one hook of the scope's extensions: the registry's, then the handle's. */
export function tell<Name extends Exclude<keyof LifetimeHooks, 'onClear' | 'keeps' | 'pauses'>>(
  scope: Scope,
  hook: Name,
  subject: Parameters<NonNullable<LifetimeHooks[Name]>>[0],
  detail?: object,
): void {
  for (const it of scope.registry.extensions) it[hook]?.(subject as never, detail as never)
  for (const it of scope.blueprint.extensions) it[hook]?.(subject as never, detail as never)
}

/** Makes the running effect depend on a scope, or on all the scopes of a blueprint. */
export function trackChanges(subject: { changed?: Ref }): void {
  void (subject.changed ??= shallowRef()).value
}

const progressOf = ({ runs, state }: Scope): string => `${runs} ${state}`

/**
 * Makes the running effect depend on a scope's run and state, and not on its number of consumers.
 */
export function trackProgress(scope: Scope): void {
  void (scope.progress ??= shallowRef(progressOf(scope))).value
}

export function notifyChange(scope: Scope): void {
  tell(scope, 'onChange', scope)
  const { blueprint, changed, progress } = scope
  if (blueprint.changed) trigger(scope, blueprint.changed)
  if (changed) trigger(scope, changed)
  if (progress) trigger(scope, progress, progressOf(scope))
}

// Apart from `notifyChange`, which then makes no closure.
function trigger(scope: Scope, ref: Ref, value?: string): void {
  guard(scope, () => (value ? (ref.value = value) : triggerRef(ref)))
}

/** Calls `task`, and reports what it throws. */
export function guard(scope: Scope, task: () => unknown): void {
  try {
    task()
  } catch (error) {
    report(scope, error)
  }
}

/** Gives an error that has no caller to the registry's observers and to the app. */
export function report(scope: Scope, error: unknown, info?: string): void {
  scope.registry.observer?.emit(scope, 'error', { error })
  reportToApp(scope, error, info)
}

/** Gives it to the app's handler, or else the console. Never throws. */
export function reportToApp(
  { host }: Pick<Scope, 'host'>,
  error: unknown,
  info = 'shared scope',
): void {
  const { errorHandler } = host.appContext.config
  try {
    if (errorHandler) errorHandler(error, null, info)
    else console.error(error)
  } catch (handlerError) {
    console.error(handlerError)
  }
}
