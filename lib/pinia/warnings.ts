// Development only: the ways past a logout that a Pinia plugin cannot close.
import type { PiniaPluginContext } from 'pinia'
import { getCurrentInstance, hasInjectionContext } from 'vue'
import { isListOf } from '../core/handle/check-options'
import { refuse } from '../core/lifetime/errors'
import { wasCleared } from '../core/lifetime/logouts'
import { currentReader } from '../core/vue/readers'
import { callSiteOf, captureStack, fileOf, inFile, userFramesOf } from '../core/warnings/call-site'
import { declareLabels, isNewCodeExecuting, warnOnce } from '../core/warnings/index'

/** One subject for each id, so that each warning comes once, and not once for each user. */
const subjects = /* @__PURE__ */ new Map<string, { name: string }>()
/** For a store that code outside components and guards has made: the file of that call. */
const makers = /* @__PURE__ */ new WeakMap<PiniaPluginContext, string>()

function warn(id: string, topic: string, cause: () => string, fix: string): void {
  warnOnce(subjects.get(id)!, topic, 'the-old-user-came-back', cause, fix)
}

const callingFile = (): string => fileOf(userFramesOf(captureStack())[0] ?? '')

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
  if (!hasInjectionContext() && !currentReader()) makers.set(context, callingFile())

  const missed = isFirst && labels!.find(wasCleared)
  const checkEntry = (): void => {
    if (!persist && !('$persist' in context.store)) return
    warn(
      $id,
      'stored entry',
      () =>
        `this stored Pinia store was first used after clearLabel('${missed}'), ` +
        'so that logout did not erase its entry',
      'Use the store once in main.ts, right after app.use(pinia).',
    )
  }
  // The plugin that stores it may come after this one.
  if (missed) queueMicrotask(checkEntry)

  const [lateWriter] = Object.entries(actions).find(([, it]) => mayWriteStateLate(`${it}`)) ?? []
  if (!lateWriter) return
  warn(
    $id,
    '$state',
    () => `${lateWriter}() awaits, and writes to $state, which after a logout is the next user's`,
    'Write with $patch(), or to the members of the store.',
  )
}

const mayWriteStateLate = (code: string): boolean =>
  /\bawait\b|\.then\(/.test(code) && /\$state[\w.]*\s*=(?!=)|assign\([\w.]*\$state\b/.test(code)

/** Late code of the old pages may read the store too, and that is no slip. */
export function warnOfKeptStore(context: PiniaPluginContext): void {
  const isLiveReader = !getCurrentInstance() && !!currentReader()
  if (!isNewCodeExecuting() && !isLiveReader && makers.get(context) !== callingFile()) return
  warn(
    context.store.$id,
    'kept store',
    () => `a Pinia store was used after a logout had ended it${inFile(callSiteOf())}`,
    'Call useStore() each time that you need it, or give the store that keeps it the same label. ' +
      'A component belongs inside the <LabelBoundary>.',
  )
}
