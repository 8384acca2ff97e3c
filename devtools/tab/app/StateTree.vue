<script setup lang="ts">
import { nextTick, ref } from 'vue'
import { keyOfPath, PAGE_SIZE, type StateRow } from '../state-protocol'

defineProps<{ rows: StateRow[] }>()
const emit = defineEmits<{
  toggle: [key: string]
  page: [firstRow: number]
  edit: [path: string[], value: unknown]
}>()

const list = ref<HTMLElement>()
const editing = ref<string>()
const draft = ref('')
const isInvalid = ref(false)

async function begin(row: StateRow): Promise<void> {
  editing.value = keyOfPath(row.path)
  draft.value = row.draft!
  isInvalid.value = false
  await nextTick()
  const input = list.value!.querySelector('input')!
  input.focus()
  input.select()
}

async function finish(): Promise<void> {
  const item = list.value!.querySelector('input')!.closest('li')!
  editing.value = undefined
  await nextTick()
  item.querySelector<HTMLElement>('button.value')?.focus()
}

function save({ path }: StateRow): void {
  let value: unknown
  try {
    value = JSON.parse(draft.value)
  } catch {
    isInvalid.value = true
    return
  }
  emit('edit', path, value)
  void finish()
}

const count = (value: number): string => value.toLocaleString('en')
</script>

<template>
  <ul ref="list" class="state" aria-label="State">
    <li v-for="row in rows" :key="keyOfPath(row.path)" :style="{ '--depth': row.path.length }">
      <button
        v-if="row.isExpanded !== undefined"
        class="twisty"
        :aria-label="`${row.isExpanded ? 'Collapse' : 'Expand'} ${row.path.join('.')}`"
        :aria-expanded="row.isExpanded"
        @click="emit('toggle', keyOfPath(row.path))"
      />
      <span class="member">{{ row.path.at(-1) }}</span>
      <template v-if="editing === keyOfPath(row.path)">
        <input
          v-model="draft"
          :aria-label="`${row.path.join('.')}, as JSON`"
          :aria-invalid="isInvalid"
          @keydown.enter.prevent="save(row)"
          @keydown.esc.stop="finish"
        />
        <span v-if="isInvalid" class="failure" role="alert">
          Not JSON. Put text in "double quotes".
        </span>
      </template>
      <span v-else-if="row.page" class="pager">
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
        v-else-if="row.draft !== undefined"
        class="value"
        :title="`Edit ${row.path.join('.')}`"
        @click="begin(row)"
      >
        {{ row.text }}
      </button>
      <span v-else class="value" :title="row.text">{{ row.text }}</span>
    </li>
  </ul>
</template>
