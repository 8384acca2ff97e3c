import { useLocalStorage } from '@vueuse/core'
// Nuxt 3 types its own auto-import of `ref` as any, which would blunt the type check below.
import { ref } from 'vue'

export const pause = (ms = Math.random() * 30) => new Promise((resolve) => setTimeout(resolve, ms))

const stats = ((globalThis as { stats?: { started: number; cleaned: number } }).stats ??= {
  started: 0,
  cleaned: 0,
})

export function counted<T>(result: T) {
  stats.started++
  onScopeDispose(() => stats.cleaned++)
  return result
}

export const useVisitor = defineShared(
  () => {
    const [name, tags, token] = [ref('nobody'), ref(new Set([1])), ref('')]
    return counted({ name, tags, token })
  },
  { name: 'visitor', labels: ['session'], hydrate: ['name', 'tags'] },
)

export const useVault = defineShared(() => counted(ref('')), { name: 'vault', hydrate: false })
export const useGate = defineShared(() => counted(ref('')), { name: 'gate' })
export const useLate = defineShared(() => counted(ref('default')), { name: 'late' })
export const useRow = defineKeyed((id: number) => counted(ref(`row ${id}`)), { name: 'row' })

export const useProfile = defineShared(
  () => {
    const { name } = useVisitor()
    const route = useRoute()
    const fetched = useFetch('/api/echo', { query: { user: name.value } })
    const loaded = useAsyncData('loaded', () =>
      $fetch<{ user: string }>('/api/echo', { query: { user: name.value } }),
    )
    return counted({
      fetched: fetched.data,
      loaded: loaded.data,
      refresh: fetched.refresh,
      visits: useState('visits', () => 0),
      flavour: useCookie('flavour', { default: () => 'plain' }),
      path: computed(() => route.path),
    })
  },
  { destroy: false, labels: ['session'] },
)

/** The recipe in docs/recipes/persistence.md. */
export const useTheme = defineShared(
  () => useLocalStorage('theme', 'light', { initOnMounted: true }),
  { name: 'theme', destroy: false, hydrate: false },
)
/** What the recipe prevents. */
export const useNaiveTheme = defineShared(() => useLocalStorage('naive', 'light'), {
  name: 'naive',
})

/** Calls a handle where neither Vue nor Nuxt has a context. */
export async function withoutContext() {
  await pause()
  try {
    return useVisitor().name.value
  } catch {
    return 'refused'
  }
}

// Never called: the type check needs the auto-imports to be exact.
export function checkTypes() {
  // @ts-expect-error a string is no number
  useVisitor().name.value = 1
  // @ts-expect-error a label is a string
  resetLabel(1)
  return hydrated('n', ref(0)).value.toFixed()
}
