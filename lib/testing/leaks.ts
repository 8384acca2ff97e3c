import { describe, describeConsumer } from '../core/handle/describe'
import type { Extension } from '../core/handle/extension'
import { stateOf, type Registry } from '../core/handle/registry'
import type { ConsumerInfo, ScopeInfo } from '../core/handle/types'
import { fail } from '../core/lifetime/errors'
import { runBehind } from '../core/lifetime/frames'
import { asLease } from '../core/lifetime/holders'
import { liteScopes, type LiteScope } from '../core/lifetime/lite-page'
import { scopesOf } from '../core/lifetime/registry'

interface Leaks extends Extension {
  assertNone(): void
  forget(): void
}

/** An app's unmount disposes its registry, which would hide the leases that were not released. */
export function trackLeaks(registry: Registry): Leaks {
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
      const held = registry.scopes().filter((scope) => scope.subscribers)
      const lines = [
        ...held.map((scope) => describeLeak(scope, scope.consumers)),
        ...stranded.filter((it) => it.isHeld()).map((it) => describeLeak(it.scope, [it.consumer])),
        ...liteScopes(() => true).flatMap(describeLiteLeak),
      ]
      if (lines.length) fail('assertNoLeaks', `still in use:\n${lines.join('\n')}`)
    },
  }
}

function describeLiteLeak({ definition, consumers }: LiteScope): string[] {
  const holders = [...consumers].map(([effects, instance]): ConsumerInfo => {
    if (instance?.scope !== effects) return { type: 'lease', name: undefined }
    const holder = liteScopes(() => true).find((it) => it.run === instance)
    if (holder) return { type: 'scope', name: holder.definition.name }
    return describeConsumer(runBehind(instance) ?? instance)
  })
  return holders.length ? [describeLeak({ name: definition.name || undefined }, holders)] : []
}

function describeLeak({ name, keyed, key }: Partial<ScopeInfo>, consumers: ConsumerInfo[]): string {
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
