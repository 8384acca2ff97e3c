// What the caller's ancestors provide, and a shared scope does not see.
import type { Caller } from '../caller/caller'
import { dependentsOf } from '../lifetime/graph'
import { asLease } from '../lifetime/holders'
import type { Run, Scope } from '../lifetime/records'
import { contextOf, mountedApps, type Provides } from '../vue/app'
import { callSiteOf, captureStack, framesOf, inFile } from './call-site'
import { warnOnce } from './warn-once'

// A scope belongs to no component, so `inject` in it sees only what the app provides.

/** What `inject` would have seen in the component that started a scope. */
const ancestors = new WeakMap<Scope, WeakRef<Provides>>()

export function noteCaller(scope: Scope, { run, instance }: Caller): void {
  const provides = run ? ancestors.get(run.scope)?.deref() : instance?.parent?.provides
  if (provides) ancestors.set(scope, new WeakRef(provides))
}

/** `inject` asks `key in provides`, which a proxy can hear. */
export function watchInjects(run: Run): void {
  const { scope } = run
  const listener: ProxyHandler<Provides> = {
    has(provides, key) {
      if (!(key in provides)) warnOfMiss(scope, key)
      return key in provides
    },
  }
  const injectable = (): Provides => Reflect.get(Object.getPrototypeOf(run), 'injectable', run)
  Object.defineProperty(run, 'injectable', { get: () => new Proxy(injectable(), listener) })
}

function warnOfMiss(scope: Scope, key: string | symbol): void {
  const name = typeof key === 'string' ? `'${key}'` : String(key)
  if (name.startsWith('Symbol(vue-lifetimes')) return
  const isOfApp = !scope.host.app && mountedApps().some((app) => key in contextOf(app).provides)
  if (!isOfApp && !(key in (ancestors.get(scope)?.deref() ?? {}))) return
  const stack = captureStack()
  // Nuxt asks for its page's route, and has a right answer for code outside a page.
  if (/\/nuxt\/dist\//.test(framesOf(stack).slice(0, 7).join())) return
  const [why, fix] = isOfApp
    ? [
        'the scope was started outside any component and knows no app',
        'Install a registry with app.use(createRegistry()) before the first call.',
      ]
    : [
        "a shared scope does not see what the caller's ancestors provide",
        "Provide it with app.provide(), pass it as an argument, or start a private scope with the handle's provide().",
      ]
  const cause = (): string => `inject(${name}) found nothing${inFile(callSiteOf(stack))}: ${why}`
  warnOnce(scope.blueprint, `inject ${name}`, 'inject-is-empty', cause, fix)
}

// An app-wide scope uses app-wide scopes, even when its caller is in a subtree that has its own.

/** The scopes that hold this one, directly or through others. */
function usersOf(scope: Scope): Set<Scope> {
  const users = new Set([scope])
  for (const user of users) {
    for (const dependent of dependentsOf(user)) users.add(dependent)
  }
  users.delete(scope)
  return users
}

export function warnOfMissedSubtree(scope: Scope, { subtrees, holder, run }: Caller): void {
  if (!subtrees || scope.subtree || asLease(holder)) return
  for (const [home, subtree] of subtrees) {
    const used = scope.registry.scopes[home]
    // A private scope may start from what its app-wide namesake has. To provide both is a cycle.
    if (!used || subtree === run?.scope.subtree || !usersOf(used).has(scope)) continue
    const [name, usedName] = [scope, used].map((it) => it.blueprint.name ?? 'anonymous')
    warnOnce(
      scope.blueprint,
      `subtree ${usedName}`,
      'a-subtree-shows-the-app-wide-state',
      () =>
        `it uses the app-wide ${usedName}, but was called where <${subtree.provider}> ` +
        `provides a private one${inFile(callSiteOf())}`,
      `Call ${name}.provide() there too, and provide any handle between the two. ` +
        `If you mean the app-wide scope, hold it with ${name}.acquire().`,
    )
  }
}
