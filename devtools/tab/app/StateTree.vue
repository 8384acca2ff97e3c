<script setup lang="ts">
import { computed, nextTick, shallowReactive, watchEffect } from 'vue'
import { keyOfPath, PAGE_SIZE, type Edit, type StateRow } from '../state-protocol'
import ValueEditor from './ValueEditor.vue'

const props = defineProps<{ rows: StateRow[] }>()
const emit = defineEmits<{
  toggle: [key: string]
  page: [firstRow: number]
  editing: [keys: string[]]
  edit: [edit: Omit<Edit, 'type' | 'id' | 'firstRow'>]
}>()

/** The open editors by key, each with its path. */
const editors = shallowReactive(new Map<string, string[]>())
watchEffect(() => emit('editing', [...editors.keys()]))

/** An editor outlasts its row, so that what the user has typed is not lost with it. */
const shown = computed<(StateRow & { isGone?: boolean })[]>(() => {
  const keys = new Set(props.rows.map((it) => keyOfPath(it.path)))
  const gone = [...editors].filter(([key]) => !keys.has(key))
  return [...props.rows, ...gone.map(([, path]) => ({ path, text: '', isGone: true }))]
})

async function close({ path }: StateRow): Promise<void> {
  const item = document.activeElement?.closest('.state > li')
  const list = item?.parentElement
  editors.delete(keyOfPath(path))
  await nextTick()
  const nearest = item?.isConnected ? item : list
  nearest?.querySelector<HTMLElement>('button.value')?.focus()
}

function showItems(row: StateRow): void {
  if (!row.isExpanded) emit('toggle', keyOfPath(row.path))
  void close(row)
}

const count = (value: number): string => value.toLocaleString('en')
</script>

<template>
  <ul class="state" aria-label="State">
    <li
      v-for="row in shown"
      :key="keyOfPath(row.path)"
      :style="{ '--depth': row.isGone ? 1 : row.path.length }"
    >
      <button
        v-if="row.isExpanded !== undefined"
        class="twisty"
        :aria-label="`${row.isExpanded ? 'Collapse' : 'Expand'} ${row.path.join('.')}`"
        :aria-expanded="row.isExpanded"
        @click="emit('toggle', keyOfPath(row.path))"
      />
      <span class="member">{{ row.isGone ? row.path.join('.') : row.path.at(-1) }}</span>
      <span v-if="row.page" class="pager">
        {{ count(row.page.start) }} to {{ count(row.page.start + PAGE_SIZE - 1) }} of
        {{ count(row.page.size) }}
        <button
          :disabled="!row.page.start"
          @click="emit('page', Math.max(0, row.page.start - PAGE_SIZE))"
        >
          Previous
        </button>
        <button
          :disabled="row.page.start + PAGE_SIZE >= row.page.size"
          @click="emit('page', row.page.start + PAGE_SIZE)"
        >
          Next
        </button>
      </span>
      <button
        v-else-if="row.isEditable"
        class="value"
        :title="`Edit ${row.path.join('.')}`"
        @click="editors.set(keyOfPath(row.path), row.path)"
      >
        {{ row.text }}
      </button>
      <span v-else class="value" :title="row.text">{{ row.text }}</span>
      <ValueEditor
        v-if="editors.has(keyOfPath(row.path))"
        :row
        @save="emit('edit', $event)"
        @close="close(row)"
        @show-items="showItems(row)"
      />
    </li>
  </ul>
</template>
