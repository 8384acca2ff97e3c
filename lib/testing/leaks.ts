import { describe, describeConsumer } from '../core/handle/describe'
import type { Extension } from '../core/handle/extension'
import { stateOf, type Registry } from '../core/handle/registry'
import type { ConsumerInfo, ScopeInfo } from '../core/handle/types'
import { fail } from '../core/lifetime/errors'
import { asLease } from '../core/lifetime/holders'
import { scopesOf } from '../core/lifetime/registry'

interface Leaks extends Extension {
  assertNone(): void
  forget(): void
}

/** An app's unmount disposes its registry, which would hide the leases that were not released. */
export function trackLeaks(registry: Registry, liveScopes: () => ScopeInfo[]): Leaks {
  let stranded: { scope: ScopeInfo; consumer: ConsumerInfo; isHeld(): boolean }[] = []
  return {
    name: 'leaks',
    onClear() {
      for (const scope of scopesOf(stateOf(registry, 'assertNoLeaks'))) {
        for (const [effects, holder] of scope.consumers) {
          if (holder && !asLease(holder)) continue
          const isHeld = (): boolean => effects.active
          stranded.push({ scope: describe(scope), consumer: describeConsumer(holder), isHeld })
        }
      }
    },
    forget: () => (stranded = []),
    assertNone() {
      const held = liveScopes().filter((scope) => scope.subscribers)
      const lines = [
        ...held.map((scope) => describeLeak(scope, scope.consumers)),
        ...stranded.filter((it) => it.isHeld()).map((it) => describeLeak(it.scope, [it.consumer])),
      ]
      if (lines.length) fail('assertNoLeaks', `still in use:\n${lines.join('\n')}`)
    },
  }
}

function describeLeak({ name, keyed, key }: ScopeInfo, consumers: ConsumerInfo[]): string {
  const printable = (_: string, value: unknown): unknown =>
    typeof value === 'bigint' || typeof value === 'symbol' ? String(value) : value
  const suffix = keyed ? `(${JSON.stringify(key, printable)})` : ''
  return `  ${name ?? 'anonymous'}${suffix} is held by ${consumers.map(nameConsumer).join(', ')}`
}

function nameConsumer({ type, name, trace }: ConsumerInfo): string {
  if (type === 'component') return `<${name ?? 'Anonymous'}>`
  if (type === 'scope') return `the scope ${name ?? 'anonymous'}`
  if (type === 'effectScope') return 'an effect scope'
  if (name) return `the provider <${name}>`
  return trace ? `a lease taken ${trace.split('\n')[0]!.trim()}` : 'a lease'
}
