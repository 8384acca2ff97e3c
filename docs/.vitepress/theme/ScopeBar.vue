<script setup lang="ts">
import { onMounted, onUnmounted, ref } from 'vue'

export interface WatchedHandle {
  active: boolean
  subscribers: number
  dispose(): void
}

const props = defineProps<{ name: string; handle: WatchedHandle }>()

const STEP_MS = 200
const STEPS = 100

/** For each step of time, the number of consumers, or -1 for no scope. The newest is last. */
const past = ref<number[]>([])
let timer: ReturnType<typeof setInterval>
onMounted(() => {
  timer = setInterval(() => {
    const { active, subscribers } = props.handle
    past.value = [...past.value.slice(1 - STEPS), active ? subscribers : -1]
  }, STEP_MS)
})
onUnmounted(() => clearInterval(timer))

const heightOf = (consumers: number): number =>
  consumers < 0 ? 0 : Math.min(1 + 2 * consumers, 11)
</script>

<template>
  <div class="scope">
    <code>{{ name }}</code>
    <output :class="{ live: handle.active }">
      {{ handle.active ? `live, consumers: ${handle.subscribers}` : 'no scope' }}
    </output>
    <svg :viewBox="`0 0 ${STEPS} 11`" preserveAspectRatio="none" aria-hidden="true">
      <rect
        v-for="(consumers, step) in past"
        :key="step"
        :x="step"
        :y="11 - heightOf(consumers)"
        width="1"
        :height="heightOf(consumers)"
      />
    </svg>
  </div>
</template>
