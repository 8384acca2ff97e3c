// Each work does `size` operations at once. Its cost for each should not grow,
// beyond what the larger heap does to VueUse's in the control rows.
import { createSharedComposable } from '@vueuse/core'
import { computed, effectScope, ref, watchSyncEffect } from 'vue'
import {
  defineKeyed,
  defineShared,
  onReset,
  resetLabel,
  useLifetime,
  useStatus,
} from 'vue-lifetimes'

const counter = () => ({ count: ref(0) })

const joinAndLeave = (calls) => () => {
  const consumers = calls.map((call) => {
    const consumer = effectScope()
    consumer.run(call)
    return consumer
  })
  for (const consumer of consumers) consumer.stop()
}

const oneHandle = (define) => (size) => joinAndLeave(new Array(size).fill(define(counter)))
const ownHandles = (define) => (size) =>
  joinAndLeave(Array.from({ length: size }, () => define(counter)))

function eachKey(size, options) {
  const use = defineKeyed(counter, options)
  const task = joinAndLeave(Array.from({ length: size }, (_, key) => () => use(key)))
  return () => (task(), use.dispose())
}

/** Holds a handle for the length of `work`. */
const holding = (use, work) => () => {
  const lease = use.acquire()
  work(lease.value)
  lease.release()
}
const times = (size, make) => Array.from({ length: size }, (_, index) => make(index))

function hub(size, reset, options) {
  const useLeaf = defineKeyed(counter)
  const useHub = defineShared(() => void times(size, useLeaf), options)
  const useDependent = defineKeyed(() => void useHub(), options)
  return holding(
    defineShared(() => void times(size, useDependent)),
    () => reset(useHub),
  )
}

const lateRuns = (size, work) =>
  holding(defineShared(useLifetime), ({ run }) => times(size, () => run(work)))

function cascades(size) {
  const useUser = defineShared(counter)
  const useRow = defineKeyed(() => void onReset(useUser(), useLifetime().reset))
  return holding(
    defineShared(() => void times(size, useRow)),
    useUser.reset,
  )
}

function listeners(size) {
  const use = defineShared(counter)
  const listen = () => {
    const { pending } = useStatus(use())
    watchSyncEffect(() => pending.value)
    onReset(use(), () => {})
  }
  return joinAndLeave(new Array(size).fill(listen))
}

function oneReader(size) {
  const [use, page] = [defineKeyed(counter), ref(0)]
  const all = computed(() => times(size, (key) => use(page.value + key)))
  const task = holding(
    defineShared(() => void watchSyncEffect(() => all.value)),
    () => page.value++,
  )
  return async () => (task(), await null)
}

export const scaling = {
  'consumers of one scope': oneHandle(defineShared),
  'control: the same with VueUse': oneHandle(createSharedComposable),
  scopes: ownHandles(defineShared),
  'control: scopes with VueUse': ownHandles(createSharedComposable),
  keys: (size) => eachKey(size),
  'keys, half of them kept by maxUnused': (size) => eachKey(size, { maxUnused: size / 2 }),
  'dependents and dependencies of a scope that is reset': (size) => hub(size, (use) => use.reset()),
  'the same, reset by label': (size) => hub(size, () => resetLabel('all'), { labels: ['all'] }),
  'late child scopes of one run': (size) => lateRuns(size, () => effectScope()),
  'late watchers of one run': (size) => lateRuns(size, () => watchSyncEffect(() => {})),
  'cascades of one reset': cascades,
  'consumers that use onReset and useStatus': listeners,
  'keys that one computed reads': oneReader,
}
