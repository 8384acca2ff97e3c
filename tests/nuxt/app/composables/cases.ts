import { ref, shallowRef, watch } from 'vue'

/** Every request that is under way awaits the same promise, as with a cached fetch of settings. */
let settings: Promise<unknown> | undefined
export function sharedPause(depth: number): Promise<unknown> {
  settings ??= pause(40).then(() => (settings = undefined))
  return depth ? (async () => await sharedPause(depth - 1))() : settings
}

/** A plain helper, which neither Vue nor Nuxt restores a context for. */
export async function visitorAfter(depth: number) {
  await sharedPause(depth)
  return useVisitor().name.value
}

export const useStamp = defineShared(() => counted(ref('none')), { name: 'stamp' })

export const useArticle = defineShared(() => ({ id: useRoute().params.id }))
export const useGuarded = defineShared(() => ({ id: useRoute().params.id }))
export const usePathsSeen = defineShared(() => {
  const route = useRoute()
  const seen = useState<string[]>('seen', () => [])
  watch(
    () => route.path,
    (path) => seen.value.push(path),
    { flush: 'sync' },
  )
})

export const useMe = defineShared(
  () => useFetch('/api/echo', { key: 'me', query: { user: useVisitor().name.value } }),
  { labels: ['session'] },
)

export class Money {
  constructor(readonly cents: number) {}
}

export const useBackend = defineShared(
  () => counted({ error: shallowRef<{ statusCode?: number }>(), price: shallowRef<Money>() }),
  { name: 'backend' },
)
export const useSocket = defineShared(() => counted(shallowRef<object>()), { name: 'socket' })

const echo = (how: string) =>
  $fetch<{ user: string }>('/api/echo', { query: { user: `via-${how}` } })

export const useLeaky = defineShared(
  () => [useAsyncData('leaky', () => echo('fetch')), useState('note', () => 'via-state')],
  { name: 'leaky', hydrate: false },
)
export const useMeant = defineShared(() => useState('meant', () => 1), {
  name: 'meant',
  hydrate: false,
})
/** The way round, from docs/nuxt.md. */
export const useSealed = defineShared(
  () => {
    const key = ref('')
    onServerPrefetch(async () => (key.value = (await echo('ref')).user))
    return { key }
  },
  { name: 'sealed', hydrate: false },
)

export const useBasket = defineShared(
  () => {
    const items = ref<string[]>([])
    persist('basket', items)
    return items
  },
  { name: 'basket', labels: ['session'] },
)
export const usePrice = defineShared(() => ref('lost'), { destroyAfter: 0 })
