<script setup lang="ts">
// Stands between two panes of a flex box, and sets the first one's share of it.
import { onMounted, onUnmounted, ref } from 'vue'

const MIN_SHARE = 15
const MAX_SHARE = 85
const KEY_STEPS: Record<string, number> = {
  ArrowLeft: -5,
  ArrowUp: -5,
  ArrowRight: 5,
  ArrowDown: 5,
}

defineProps<{ label: string }>()

const grip = ref<HTMLElement>()
const isRow = ref(true)
const share = ref(50)

/** The style sheet chooses the direction and the first share, by the room that there is. */
function measure(): void {
  const style = getComputedStyle(grip.value!.parentElement!)
  isRow.value = style.flexDirection === 'row'
  share.value = Number(style.getPropertyValue('--share'))
}
const resizes = new ResizeObserver(measure)
onMounted(() => resizes.observe(grip.value!.previousElementSibling!))
onUnmounted(() => resizes.disconnect())

function resize(wanted: number): void {
  share.value = Math.max(MIN_SHARE, Math.min(wanted, MAX_SHARE))
  const property = isRow.value ? '--width-share' : '--height-share'
  grip.value!.parentElement!.style.setProperty(property, String(share.value))
}

function drag({ pointerId, clientX, clientY }: PointerEvent): void {
  if (!grip.value!.hasPointerCapture(pointerId)) return
  const { x, y, width, height } = grip.value!.parentElement!.getBoundingClientRect()
  resize(100 * (isRow.value ? (clientX - x) / width : (clientY - y) / height))
}

function step(event: KeyboardEvent): void {
  const by = KEY_STEPS[event.key]
  if (!by) return
  event.preventDefault()
  resize(share.value + by)
}
</script>

<template>
  <div
    ref="grip"
    class="splitter"
    role="separator"
    tabindex="0"
    :aria-label="label"
    :aria-orientation="isRow ? 'vertical' : 'horizontal'"
    :aria-valuenow="Math.round(share)"
    :aria-valuemin="MIN_SHARE"
    :aria-valuemax="MAX_SHARE"
    @pointerdown.prevent="grip!.setPointerCapture($event.pointerId)"
    @pointermove="drag"
    @keydown="step"
  />
</template>
