<script setup lang="ts">
import { computed, onMounted, onUnmounted, ref } from 'vue'
import ChartRow from './ChartRow.vue'
import { idOfLogout } from './left-over'
import { findSweeps, withRoom, type Row } from './rows'
import { duration, ticksWithin } from './time'

const PAGE = 100
const MIN_SPAN = 3000

const props = defineProps<{
  rows: Row[]
  now: number
  range: number
  expanded: ReadonlySet<string>
}>()
const emit = defineEmits<{ toggle: [id: string] }>()
const selectedId = defineModel<string>()

const limit = ref(PAGE)
const visible = computed(() => props.rows.slice(0, limit.value))
const sweeps = computed(() => findSweeps(visible.value))
const origin = computed(() =>
  props.rows.reduce((first, row) => Math.min(first, row.stretches[0]?.from ?? first), Infinity),
)
const span = computed(() =>
  Math.max(MIN_SPAN, Math.min(props.range, (props.now - origin.value) * 1.02)),
)

const track = ref<HTMLElement>()
const width = ref(600)
const resizes = new ResizeObserver(([entry]) => (width.value = entry!.contentRect.width || 600))
onMounted(() => resizes.observe(track.value!))
onUnmounted(() => resizes.disconnect())

const ticks = computed(() => ticksWithin(span.value, Math.max(2, Math.min(5, width.value / 70))))
const labelled = computed(() => {
  const pixelsOf = (label: string): number => Math.min(120, 18 + 7.5 * label.length)
  return withRoom(sweeps.value, (it) => (pixelsOf(it.label) / (width.value * 0.93)) * span.value)
})

// Rows place themselves from these, so that time passes without any row being rendered again.
const axis = computed(() => ({ '--now': props.now - origin.value, '--span': span.value }))
const at = (time: number): Record<string, number> => ({ '--at': time - origin.value })

function moveFocus(event: KeyboardEvent): void {
  const buttons = [...(event.currentTarget as HTMLElement).querySelectorAll<HTMLElement>('.name')]
  const index = buttons.indexOf(event.target as HTMLElement)
  const targets: Record<string, number> = {
    ArrowDown: index + 1,
    ArrowUp: index - 1,
    Home: 0,
    End: buttons.length - 1,
  }
  const next = buttons[targets[event.key] ?? -1]
  if (!next) return
  event.preventDefault()
  next.focus()
  next.click()
}

/** Tab stops at one row, and the arrows move between them. */
const tabStop = computed(
  () => (visible.value.find((it) => it.id === selectedId.value) ?? visible.value[0])?.id,
)
</script>

<template>
  <section class="chart" aria-label="Scope chart" :style="axis">
    <div class="scroller">
      <div class="axis">
        <h2>Scopes</h2>
        <div ref="track" class="track">
          <span v-for="ago in ticks" :key="ago" class="tick" :style="at(now - ago)"
            >−{{ duration(ago) }}</span
          >
          <span class="tick" :style="at(now)">now</span>
        </div>
      </div>
      <div class="rows" @keydown="moveFocus">
        <div class="track overlay">
          <i v-for="ago in [0, ...ticks]" :key="ago" class="rule" :style="at(now - ago)" />
        </div>
        <ChartRow
          v-for="row in visible"
          :key="row.id"
          :row
          :origin
          :is-selected="row.id === selectedId"
          :is-tab-stop="row.id === tabStop"
          :is-expanded="expanded.has(row.id)"
          @select="selectedId = row.id"
          @toggle="emit('toggle', row.id)"
        />
        <div class="track overlay">
          <div
            v-for="sweep in sweeps"
            :key="`${sweep.time} ${sweep.label}`"
            class="sweep"
            :class="{ logout: sweep.isLogout }"
            :style="{ ...at(sweep.time), '--first': sweep.firstRow, '--last': sweep.lastRow }"
          >
            <span v-if="labelled.has(sweep)">
              <button
                :title="
                  sweep.isLogout ? 'A logout: what it ended and left' : 'A reset of this label'
                "
                :aria-pressed="selectedId === idOfLogout(sweep)"
                @click="selectedId = idOfLogout(sweep)"
              >
                {{ sweep.label }}
              </button></span
            >
          </div>
        </div>
      </div>
      <button v-if="rows.length > limit" class="more" @click="limit += PAGE">
        Show more ({{ (rows.length - limit).toLocaleString('en') }} left)
      </button>
    </div>
    <ul class="legend">
      <li><i class="stretch" /> consumers</li>
      <li><i class="stretch idle" /> none</li>
      <li><i class="stretch grace" /> grace time</li>
      <li><i class="mark reset" /> reset</li>
      <li><i class="ending" /> ended</li>
      <li><i class="ending restart" /> ended and restarted</li>
      <li><i class="mark reload" /> hot reload</li>
      <li><i class="mark error" /> error</li>
    </ul>
  </section>
</template>
