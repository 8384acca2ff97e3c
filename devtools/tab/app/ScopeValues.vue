<script setup lang="ts">
import { computed, onBeforeUnmount, ref, shallowReactive, watchEffect } from 'vue'
import type { Subject, ToPage, Values } from '../protocol'
import type { Edit, Look } from '../state-protocol'
import ChangeList from './ChangeList.vue'
import LastValues from './LastValues.vue'
import { isLive } from './rows'
import StateTree from './StateTree.vue'

const props = defineProps<{
  scope: Subject
  /** The scopes that had its name before it, oldest first. */
  earlier: Subject[]
  values: Values | undefined
}>()
const emit = defineEmits<{ act: [message: ToPage]; look: [look: Look | undefined] }>()

const expanded = shallowReactive(new Set<string>())
const editing = ref<string[]>([])
const firstRow = ref(0)

watchEffect(() =>
  emit('look', {
    id: props.scope.id,
    earlierIds: props.earlier.map((it) => it.id),
    expanded: [...expanded],
    editing: [...editing.value],
    firstRow: firstRow.value,
  }),
)
onBeforeUnmount(() => emit('look', undefined))

const hasLostValues = computed(
  () =>
    !isLive(props.scope) ||
    props.earlier.length ||
    props.scope.marks.some((it) => it.type === 'reset'),
)

function toggle(key: string): void {
  if (!expanded.delete(key)) expanded.add(key)
}

function edit(wanted: Omit<Edit, 'type' | 'id' | 'firstRow'>): void {
  emit('act', { ...wanted, type: 'edit', id: props.scope.id, firstRow: firstRow.value })
}
</script>

<template>
  <template v-if="values">
    <template v-if="isLive(scope) && scope.clearedBy === undefined">
      <h2>State</h2>
      <StateTree
        v-if="values.rows.length || editing.length"
        :rows="values.rows"
        @toggle="toggle"
        @editing="editing = $event"
        @page="firstRow = $event"
        @edit="edit"
      />
      <p v-else class="hint">It has returned no state.</p>
    </template>
    <LastValues v-for="(run, index) in values.endedRuns" :key="index" :run />
    <template v-if="hasLostValues && !values.endedRuns.length">
      <h2>Last values</h2>
      <p class="hint">None. They are kept for a run that ends while the chart is open.</p>
    </template>
    <ChangeList v-if="values.changes.length" :changes="values.changes" />
  </template>
</template>
