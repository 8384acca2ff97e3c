import { nextTick, ref, watch, type Ref } from 'vue'
import type { Subject } from '../protocol'
import { isLive } from './rows'

export const selectedName = (): HTMLElement | null => document.querySelector('.row.selected .name')

/** The id of what is selected. It goes over to the next scope of the same name, as the row does. */
export function useSelection(all: Ref<Subject[]>): Ref<string | undefined> {
  const selectedId = ref<string>()
  watch(all, async (subjects, before) => {
    const scope = [...subjects, ...before].find((it) => `scope:${it.id}` === selectedId.value)
    if (!scope || isLive(scope)) return
    const next = subjects
      .filter((it) => it.handleId === scope.handleId && it.name === scope.name && it.id > scope.id)
      .at(-1)
    if (!next) return
    const focused = document.activeElement
    selectedId.value = `scope:${next.id}`
    // The row and the details are made anew, which drops a focus that was in them.
    await nextTick()
    if (!focused?.isConnected && document.hasFocus()) selectedName()?.focus({ preventScroll: true })
  })
  return selectedId
}
