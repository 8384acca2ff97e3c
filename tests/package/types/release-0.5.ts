import { createPinia, defineStore } from 'pinia'
import { h, ref, type Ref, type VNode } from 'vue'
import * as full from 'vue-lifetimes'
import {
  clearLabel,
  defineKeyed,
  defineShared,
  LabelBoundary,
  useLifetime,
  useWhile,
  type LiteKeyedHandle,
} from 'vue-lifetimes/lite'
import { labelStores } from 'vue-lifetimes/pinia'
import { createTestRegistry } from 'vue-lifetimes/testing'

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false
/** `typeOf(value).is<Type>(true)` compiles only if the value has exactly that type. */
declare function typeOf<Actual>(value: Actual): { is<Expected>(same: Same<Actual, Expected>): void }

interface User {
  name: Ref<string>
}
const useUser = defineKeyed((id: number): User => ({ name: ref(`${id}`) }), { maxUnused: 3 })
typeOf(useUser).is<LiteKeyedHandle<User, number>>(true)
typeOf([useUser(1), useUser(ref(1)), useUser(() => 1)]).is<User[]>(true)
typeOf(useUser.keys()).is<number[]>(true)
typeOf(useUser.peek(1)).is<User | undefined>(true)
typeOf(useUser.acquire(1).value).is<User>(true)
// @ts-expect-error The key is a number.
useUser('1')
// @ts-expect-error A key that may be missing needs useWhile.
useUser((): number | undefined => undefined)
// @ts-expect-error A call needs a key.
useUser()
// @ts-expect-error Subtrees are the full entry's.
useUser.provide(1)
// @ts-expect-error So is hydration.
defineKeyed((id: number) => id, { hydrate: false })
// @ts-expect-error Only keys have a limit.
defineShared(() => 1, { maxUnused: 3 })
createTestRegistry({ initialState: [[useUser, (id) => ({ name: id.toFixed() })]] })
// @ts-expect-error An override returns what the composable does.
createTestRegistry({ overrides: [[useUser, () => ({ name: 1 })]] })

typeOf(useLifetime()).is<ReturnType<typeof full.useLifetime>>(true)
const lifetime = useLifetime()
typeOf(lifetime.previousEnded).is<Promise<void>>(true)
typeOf(lifetime.run(() => 1)).is<number | undefined>(true)
lifetime.onEnd(() => {})
lifetime.onEnd(async () => 'any result')
// @ts-expect-error The cleanup has to wait for the end.
lifetime.onEnd(Promise.resolve())
// @ts-expect-error It is read-only.
lifetime.previousEnded = Promise.resolve()

typeOf(useWhile).is<typeof full.useWhile>(true)
declare const id: Ref<number | null | undefined | false>
const user = useWhile(id, (value) => {
  typeOf(value).is<number>(true)
  return useUser(value)
})
typeOf(user).is<Readonly<Ref<User | undefined>>>(true)
useWhile(ref(false), (value) => typeOf(value).is<true>(true))
useWhile(
  (): '' | 0 | null => null,
  (value) => typeOf(value).is<'' | 0>(true),
)
// @ts-expect-error It is read-only.
user.value = undefined
// @ts-expect-error There may be no result.
void user.value.name
// @ts-expect-error The source gives a number.
useWhile(id, (value: string) => value)

typeOf(LabelBoundary).is<typeof full.LabelBoundary>(true)
h(LabelBoundary, { label: 'session', onClear: () => 1 }, { default: () => [], fallback: () => [] })
type Boundary = InstanceType<typeof LabelBoundary>
declare const slots: Boundary['$slots']
typeOf(slots.default?.()).is<VNode[] | undefined>(true)
typeOf(slots.fallback?.()).is<VNode[] | undefined>(true)
// @ts-expect-error It has no other slot.
void slots.loading
// @ts-expect-error It needs a label.
export const noLabel: Boundary['$props'] = {}
// @ts-expect-error It takes one label.
h(LabelBoundary, { label: ['session'] })
// @ts-expect-error The event has no payload.
h(LabelBoundary, { label: 'session', onClear: (label: string) => label })
typeOf(clearLabel('session', async () => 1)).is<Promise<void>>(true)
// @ts-expect-error The request has to wait for the runs to end.
void clearLabel('session', Promise.resolve())

createPinia().use(labelStores)
defineStore('setup', () => ({ count: ref(0) }), { labels: ['session'] })
defineStore('options', { state: () => ({ count: 0 }), labels: ['session'] as const })
// @ts-expect-error Labels come in a list.
defineStore('one', () => ({}), { labels: 'session' })
// @ts-expect-error A label is a string.
defineStore('numbers', { state: () => ({}), labels: [1] })
