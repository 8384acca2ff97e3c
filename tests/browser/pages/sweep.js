// Calls each of VueUse's functions in a component, directly and shared, and says where they differ.
import * as vueuse from '@vueuse/core'
import { createApp, h, isRef, nextTick, reactive, ref } from 'vue'
import { defineShared } from 'vue-lifetimes'

const noop = () => {}
const element = () => document.querySelector('#target')
const callWith = (args, names) => Object.fromEntries(names.split(/\s+/).map((name) => [name, args]))

const argumentsOf = {
  ...callWith(
    () => [element()],
    `useDraggable useDropZone useElementBounding useElementHover useElementSize useElementVisibility useFocus
    useFocusWithin useFullscreen useMouseInElement useParallax useParentElement usePointerLock usePointerSwipe useScroll useScrollLock useSwipe`,
  ),
  ...callWith(
    () => [element(), noop],
    'onClickOutside onElementRemoval onLongPress useInfiniteScroll useIntersectionObserver useResizeObserver',
  ),
  ...callWith(
    () => [ref([1, 2, 2]), (it) => it > 1],
    'useArrayEvery useArrayFilter useArrayFind useArrayFindIndex useArrayFindLast useArrayMap useArrayReduce useArraySome',
  ),
  ...callWith(
    () => [ref([2, 1, 2])],
    'useArrayJoin useArrayUnique useCycleList useSorted useStepper',
  ),
  ...callWith(() => [ref([1, 2]), [2]], 'useArrayDifference useArrayIncludes'),
  ...callWith(
    () => [ref(1)],
    `isDefined refAutoReset refDebounced refDefault refManualReset refThrottled refWithControl until useCached useCloned useDebouncedRefHistory useLastChanged
    useManualRefHistory usePrevious useRefHistory useThrottledRefHistory useToNumber useToString useTransition`,
  ),
  ...callWith(
    () => [ref(1), noop],
    `watchDebounced watchDeep watchIgnorable watchImmediate watchOnce watchPausable watchThrottled watchTriggerable watchWithFilter whenever computedWithControl`,
  ),
  ...callWith(
    () => [() => 1],
    `computedAsync computedEager onKeyStroke onStartTyping reactify tryOnBeforeMount tryOnBeforeUnmount tryOnMounted tryOnScopeDispose tryOnUnmounted useDebounceFn useIntervalFn useMemoize
    useRafFn useSupported useThrottleFn useWebWorkerFn`,
  ),
  ...callWith(() => [() => 1, 60_000], 'useTimeoutFn useTimeoutPoll'),
  ...callWith(
    () => ['key', 'default'],
    'useLocalStorage useSessionStorage useStorage useStorageAsync',
  ),
  ...callWith(() => [new Date(0)], 'useDateFormat useTimeAgo useTimeAgoIntl'),
  ...callWith(() => [reactive({ a: 1, b: 2 }), 'a'], 'reactiveOmit reactivePick'),
  ...callWith(() => ['a', noop], 'onKeyDown onKeyPressed onKeyUp'),
  ...callWith(() => ['box'], 'templateRef useBase64 useEventBus useSpeechSynthesis useTitle'),
  ...callWith(() => [ref(1), ref(2)], 'syncRef syncRefs'),
  ...callWith(() => [undefined, { immediate: false }], 'useWebSocket'),
  ...callWith(() => [ref({ a: 1 })], 'toReactive toRefs'),
  computedInject: () => ['theme', (it) => it],
  injectLocal: () => ['theme'],
  provideLocal: () => ['local', 1],
  reactiveComputed: () => [() => ({ a: 1 })],
  useAnimate: () => [element(), [{ opacity: 1 }], { immediate: false, duration: 10 }],
  useAsyncQueue: () => [[async () => 1]],
  useAsyncState: () => [async () => 1, 0],
  useBreakpoints: () => [{ small: 100 }],
  useBroadcastChannel: () => [{ name: 'sweep' }],
  useCountdown: () => [5],
  useCssSupports: () => ['display: grid'],
  useCssVar: () => ['--sweep', element()],
  useElementByPoint: () => [{ x: 1, y: 1 }],
  useEventListener: () => ['ping', noop],
  useEventSource: () => [undefined, [], { immediate: false }],
  useFetch: () => ['data:,text'],
  useImage: () => [
    { src: 'data:image/gif;base64,R0lGODlhAQABAAAAACH5BAEKAAEALAAAAAABAAEAAAICTAEAOw==' },
  ],
  useInterval: () => [60_000],
  useKeyModifier: () => ['Shift'],
  useMediaControls: () => [document.createElement('video')],
  useMediaQuery: () => ['(min-width: 1px)'],
  useMutationObserver: () => [element(), noop, { childList: true }],
  useObjectUrl: () => [undefined],
  useOffsetPagination: () => [{ total: 30 }],
  usePerformanceObserver: () => [{ entryTypes: ['mark'] }, noop],
  usePermission: () => ['geolocation'],
  useScriptTag: () => ['data:,', noop, { manual: true }],
  useStyleTag: () => ['', { id: 'sweep' }],
  useTimeout: () => [60_000],
  useVirtualList: () => [[1, 2], { itemHeight: 10 }],
  useVModel: () => [reactive({ modelValue: 1 }), 'modelValue'],
  useVModels: () => [reactive({ a: 1 })],
  useWebWorker: () => ['data:text/javascript,'],
  watchArray: () => [ref([1]), noop],
  watchAtMost: () => [ref(1), noop, { count: 1 }],
}

/** Every composable, and each other function that has arguments above. */
export const names = Object.keys(vueuse)
  .filter((name) => /^use[A-Z]/.test(name) || name in argumentsOf)
  // Old names of functions that are swept under their new ones.
  .filter((name) => !['useDebounce', 'useThrottle'].includes(name))

function look(value, depth = 3) {
  if (isRef(value)) return { ref: look(value.value, depth) }
  if (Object(value) !== value) return String(value)
  if (value instanceof Node) return value.nodeName
  if (typeof value === 'function' && !Object.keys(value).length) return 'a function'
  if (!depth) return typeof value
  const entries =
    value instanceof Map || value instanceof Set ? [...value.entries()] : Object.entries(value)
  return entries.map(([key, item]) => [key, look(item, depth - 1)])
}

function mount(use) {
  const errors = []
  let result
  const app = createApp({ setup: () => ((result = use()), () => h('p', { ref: 'box' })) })
  app.config.errorHandler = (error) => errors.push(String(error))
  app.config.warnHandler = (text) => errors.push(text)
  app.provide('theme', 'dark').mount(document.body.appendChild(document.createElement('div')))
  return { app, errors, look: () => JSON.stringify(look(result)) }
}

/** Both answers, after mounting and again after a reset. They are polled until they agree. */
async function compare(name) {
  const call = () => vueuse[name](...(argumentsOf[name]?.() ?? []))
  const handle = defineShared(call)
  const [direct, shared] = [mount(call), mount(handle)]
  const agree = async () => {
    for (let tries = 0; tries < 50; tries++) {
      await new Promise((resolve) => setTimeout(resolve, 10))
      if (direct.look() === shared.look()) return true
    }
  }
  const same = (await agree()) && (handle.reset(), await agree())
  const answers = { direct: direct.look(), shared: shared.look() }
  for (const { app } of [direct, shared]) app.unmount()
  await nextTick()
  return {
    name,
    same: !!same,
    errors: [...direct.errors, ...shared.errors],
    ended: !handle.active,
    ...answers,
  }
}

window.sweep = async () => {
  const results = []
  for (const name of names) results.push(await compare(name))
  return results
}
