<script setup lang="ts">
import { ref } from 'vue'
import { FAILED } from '../protocol'
import type { Row, Stretch } from './rows'
import { clock, duration } from './time'

const props = defineProps<{
  row: Row
  origin: number
  isSelected: boolean
  isTabStop: boolean
  isExpanded: boolean
}>()
const emit = defineEmits<{ select: []; toggle: [] }>()

const between = (from: number, to?: number): Record<string, number | string> => ({
  '--at': from - props.origin,
  '--to': to === undefined ? 'var(--now)' : to - props.origin,
})

/** More consumers, more colour. */
const weight = (count: number): Record<string, string> => ({
  '--weight': `${Math.min(100, 38 + 24 * Math.log2(Math.max(count, 1)))}%`,
})

function describe({ count, from, deadline }: Stretch): string {
  if (count === FAILED) return 'Failed'
  if (deadline !== undefined) return `No consumer; disposed after ${duration(deadline - from)}`
  return `${count} ${props.row.kind === 'group' ? 'live' : count === 1 ? 'consumer' : 'consumers'}`
}

function captionOf({ from, to }: Stretch): string | undefined {
  const { flag, endings, subjects } = props.row
  const starter = subjects[0]?.startedBy
  if (flag && to === undefined) {
    if (flag === 'cleared') return 'cleared until its next use'
    return starter ? `${flag}, started by ${starter}` : flag
  }
  const before = endings.filter((it) => it.time <= from).at(-1)
  if (!before?.isRestart) return
  const isFirst = !props.row.stretches.some((it) => it.from > before.time && it.from < from)
  return isFirst ? `restarted: ${before.why}` : undefined
}

const name = ref<HTMLElement>()

/** After a click on the bar too, the arrow keys go on from this row. */
function select(): void {
  name.value!.focus()
  emit('select')
}

function expandIf(wanted: boolean): void {
  if (props.row.kind === 'group' && props.isExpanded !== wanted) emit('toggle')
}
</script>

<template>
  <div
    class="row"
    :class="[
      row.kind,
      { selected: isSelected, past: !row.isLive, failed: row.isFailed, flagged: row.flag },
    ]"
    @click="select"
  >
    <div class="label">
      <button
        v-if="row.kind === 'group'"
        class="twisty"
        tabindex="-1"
        :aria-label="`${isExpanded ? 'Collapse' : 'Expand'} ${row.name}`"
        :aria-expanded="isExpanded"
        @click.stop="emit('toggle')"
      />
      <i v-else class="dot" />
      <button
        ref="name"
        class="name"
        :title="row.name"
        :aria-label="row.shortKey && row.name"
        :tabindex="isTabStop ? 0 : -1"
        :aria-pressed="isSelected"
        @keydown.right="expandIf(true)"
        @keydown.left="expandIf(false)"
      >
        <span v-if="row.shortKey" class="long"
          ><span>{{ row.subjects[0]!.handle }}</span
          ><span>({{ row.shortKey }})</span></span
        >
        <template v-else>{{ row.name }}</template>
      </button>
      <span v-if="row.status" class="status">{{ row.status }}</span>
      <span v-if="row.isLive && row.count" class="count"
        >{{ row.count.toLocaleString('en') }}{{ row.kind === 'group' ? ' live' : '' }}</span
      >
    </div>
    <div class="track">
      <template v-for="(stretch, index) in row.stretches" :key="index">
        <i
          v-if="stretch.deadline !== undefined && stretch.to === undefined"
          class="stretch ahead"
          :style="between(stretch.from, stretch.deadline)"
        />
        <span
          class="stretch"
          :class="{
            idle: stretch.count < 1,
            down: stretch.count === FAILED,
            grace: stretch.deadline !== undefined,
          }"
          :style="[between(stretch.from, stretch.to), weight(stretch.count)]"
          :title="describe(stretch)"
        >
          <b v-if="stretch.count > 0">{{ stretch.count.toLocaleString('en') }}</b>
          <em v-if="captionOf(stretch)">{{ captionOf(stretch) }}</em>
        </span>
      </template>
      <i
        v-for="({ time, why, isRestart }, index) in row.endings"
        :key="index"
        class="ending"
        :class="{ restart: isRestart }"
        role="img"
        :style="between(time)"
        :title="`${clock(time)} ended${isRestart ? ' and restarted' : ''}: ${why}`"
      />
      <i
        v-for="({ type, time, text, isLogout }, index) in row.marks"
        :key="index"
        class="mark"
        :class="type"
        role="img"
        :style="between(time)"
        :title="`${clock(time)} ${isLogout ? 'logout' : type === 'reload' ? 'hot reload' : type}: ${text}`"
      />
    </div>
  </div>
</template>
