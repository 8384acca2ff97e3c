// Development only: the ways past a logout that a Pinia plugin cannot close.
import type { Pinia, PiniaPluginContext } from 'pinia'
import { getCurrentInstance, hasInjectionContext } from 'vue'
import { isListOf } from '../core/handle/check-options'
import { refuse } from '../core/lifetime/errors'
import { wasCleared } from '../core/lifetime/logouts'
import { currentReader } from '../core/vue/readers'
import { callSiteOf, captureStack, fileOf, inFile, userFramesOf } from '../core/warnings/call-site'
import {
  declareLabels,
  isNewCodeExecuting,
  warnOfUnknownOptions,
  warnOnce,
} from '../core/warnings/index'

/** One subject for each id, so that each warning comes once, and not once for each user. */
const subjects = /* @__PURE__ */ new Map<string, { name: string }>()
/** For a store that code outside components and guards has made: the file of that call. */
const makers = /* @__PURE__ */ new WeakMap<PiniaPluginContext, string>()

/** The ids that had state but no store at a logout, as a server's state has, each with the label. */
const unusedStates = /* @__PURE__ */ new WeakMap<Pinia, Map<string, string>>()

export function noteUnusedState(pinia: Pinia, label: string): void {
  const ids = Object.keys(pinia.state.value).filter((id) => !pinia._s.has(id))
  unusedStates.set(
    pinia,
    new Map([...(unusedStates.get(pinia) ?? []), ...ids.map((id) => [id, label] as const)]),
  )
}

function warn(id: string, topic: string, cause: () => string, fix: string): void {
  warnOnce(subjects.get(id)!, topic, 'the-old-user-came-back', cause, fix)
}

export function checkOptionNames({ store, options }: PiniaPluginContext): void {
  if (store.$id.startsWith('__hot:')) return
  const reading = { taker: 'labelStores', isOpen: true }
  warnOfUnknownOptions<{ labels?: unknown }>(store.$id, options, { labels: true }, reading)
}

export function checkStore(context: PiniaPluginContext): void {
  const { $id } = context.store
  const { labels, actions, persist } = context.options as typeof context.options & {
    persist?: unknown
  }
  if (!isListOf(labels, 'string')) refuse($id, 'labels is invalid', 'Use an array of strings.')
  // Pinia's hot reload makes a second store, and copies from it.
  if ($id.startsWith('__hot:')) return
  const isFirst = !subjects.has($id)
  if (isFirst) subjects.set($id, { name: $id })
  declareLabels($id, labels)
  if (!hasInjectionContext() && !currentReader())
    makers.set(context, fileOf(userFramesOf(captureStack())[0] ?? ''))

  const missed = isFirst && labels!.find(wasCleared)
  const checkEntry = (): void => {
    const hadState = labels!.includes(unusedStates.get(context.pinia)?.get($id) as string)
    if (!persist && !('$persist' in context.store) && !hadState) return
    warn(
      $id,
      'stored entry',
      () =>
        `this Pinia store was first used after clearLabel('${missed}'), ` +
        'so that logout did not erase what was stored or sent for it',
      'Use the store once in main.ts, right after app.use(pinia).',
    )
  }
  // The plugin that stores it may come after this one.
  if (missed) queueMicrotask(checkEntry)

  for (const [name, action] of Object.entries(actions)) checkAction($id, name, `${action}`)
}

const AWAITS = /\bawait\b|\.then\(/
const WRITES_STATE = /\$state[\w.]*\s*=(?!=)|assign\([\w.]*\$state\b/
/** A `clearLabel` with no function, and after it a write of something that is not empty. */
const LOGS_IN =
  /clearLabel\)?\([^,)]*\)[^]*(this\.\w+|\.value) = (?!false|null|undefined|void|\[\]|\{\}|["']{2})/

function checkAction(id: string, name: string, code: string): void {
  if (!AWAITS.test(code)) return
  if (WRITES_STATE.test(code)) {
    const cause = `${name}() awaits, and writes to $state, which after a logout is the next user's`
    warn(id, '$state', () => cause, 'Write with $patch(), or to the members of the store.')
  }
  if (LOGS_IN.test(code)) {
    const cause = `${name}() writes to its store after clearLabel has ended it, and that is lost`
    const fix = 'Log in from a plain function, and call useStore() again after the await.'
    warn(id, 'lost login', () => cause, fix)
  }
}

/** Late code of the old pages may read the store too, and that is no slip. */
export function warnOfKeptStore(context: PiniaPluginContext): void {
  const isLiveReader = !getCurrentInstance() && !!currentReader()
  const [frame = ''] = userFramesOf(captureStack())
  const isOwnAction = frame.split(/[ .@]/).some((it) => Object.hasOwn(context.options.actions, it))
  const isMaker = makers.get(context) === fileOf(frame) && !isOwnAction
  if (!isNewCodeExecuting() && !isLiveReader && !isMaker) return
  warn(
    context.store.$id,
    'kept store',
    () => `a Pinia store was used after a logout had ended it${inFile(callSiteOf())}`,
    'Call useStore() each time that you need it, or give the store that keeps it the same label. ' +
      'A component belongs inside the <LabelBoundary>.',
  )
}
