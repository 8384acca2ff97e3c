<script setup lang="ts">
import { computed, ref, shallowRef, watch } from 'vue'
import type { Subject } from '../protocol'
import {
  drawHolds,
  findHolds,
  layOutHolds,
  NODE_HEIGHT,
  type HoldNode,
  type Layout,
  type Size,
} from './holds'

const props = defineProps<{ all: Subject[]; shown: Subject[]; selected: Subject[] }>()
const selectedId = defineModel<string>()

const holds = computed(() => findHolds(props.all, props.shown, props.selected))
const onChain = computed(
  () => new Set(holds.value.nodes.filter((it) => it.isOnChain).map((it) => it.id)),
)

// Laid out in one order, and only when its shape changes, so that selecting moves nothing.
const nodes = computed(() => [...holds.value.nodes].sort((a, b) => a.id.localeCompare(b.id)))
const layout = computed<Layout & { shape: string }>((previous) => {
  const edges = [...holds.value.edges].sort()
  const shape = JSON.stringify([nodes.value.map((it) => [it.id, it.shortName ?? it.name]), edges])
  return previous?.shape === shape
    ? previous
    : { ...layOutHolds({ nodes: nodes.value, edges }), shape }
})

const scroller = ref<HTMLElement>()
const room = shallowRef<Size>({ width: 0, height: 0 })
watch(scroller, (element, _, onCleanup) => {
  const resizes = new ResizeObserver(([entry]) => {
    const { width, height } = entry!.contentRect
    room.value = { width: Math.floor(width), height: Math.floor(height) }
  })
  if (element) resizes.observe(element)
  onCleanup(() => resizes.disconnect())
})

const drawing = computed(() => drawHolds(layout.value, room.value))
const boxes = computed(() =>
  nodes.value.map((it) => ({ ...it, ...drawing.value.boxes.get(it.id)! })),
)

/** Not `scrollIntoView`, which would scroll the rest of a narrow panel too. */
function showSelection(): void {
  const node = scroller.value?.querySelector('.selected')?.getBoundingClientRect()
  if (!node) return
  const box = scroller.value!.getBoundingClientRect()
  const beyond = (low: number, high: number): number => Math.min(low - 12, Math.max(high + 12, 0))
  scroller.value!.scrollBy(
    beyond(node.left - box.left, node.right - box.right),
    beyond(node.top - box.top, node.bottom - box.bottom),
  )
}
watch(selectedId, () => requestAnimationFrame(showSelection))

function select({ id, type }: HoldNode): void {
  if (type === 'scope') selectedId.value = id
}
</script>

<template>
  <section class="graph" aria-label="Who holds whom">
    <h2>
      Who holds whom
      <small v-if="holds.leftOut"
        >{{ holds.leftOut }} more left out: filter, or select a scope</small
      >
    </h2>
    <p v-if="!nodes.length" class="empty">No live scope.</p>
    <div v-else ref="scroller" class="scroller">
      <svg
        :viewBox="`0 0 ${drawing.width} ${drawing.height}`"
        :width="drawing.width * drawing.scale"
        :height="drawing.height * drawing.scale"
        :class="{ focused: onChain.size }"
      >
        <marker
          v-for="id in ['arrow', 'arrow-on']"
          :id
          :key="id"
          markerWidth="6"
          markerHeight="7"
          refX="1"
          refY="3.5"
          markerUnits="userSpaceOnUse"
          orient="auto"
        >
          <path d="M0,0 6,3.5 0,7z" />
        </marker>
        <path
          v-for="{ from, to, path } in drawing.paths"
          :key="`${from} ${to}`"
          class="edge"
          :class="{ on: onChain.has(to) && onChain.has(from) }"
          :d="path"
        />
        <g
          v-for="node in boxes"
          :key="node.id"
          class="node"
          :class="[node.type, { on: node.isOnChain, selected: node.id === selectedId }]"
          :transform="`translate(${node.x},${node.y})`"
          :role="node.type === 'scope' ? 'button' : 'img'"
          :tabindex="node.type === 'scope' ? 0 : undefined"
          :aria-label="node.name"
          @click="select(node)"
          @keydown.enter.space.prevent="select(node)"
        >
          <title>{{ node.name }}</title>
          <rect
            :x="-node.width / 2"
            :y="-NODE_HEIGHT / 2"
            :width="node.width"
            :height="NODE_HEIGHT"
            :rx="node.type === 'scope' ? 13 : 5"
          />
          <text>{{ node.label }}</text>
        </g>
      </svg>
    </div>
  </section>
</template>
