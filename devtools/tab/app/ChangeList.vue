<script setup lang="ts">
import { computed } from 'vue'
import type { ValueChange } from '../protocol'
import { clock } from './time'

const props = defineProps<{ changes: ValueChange[] }>()

/** The newest first. Within a call, in the order of its writes. */
const groups = computed(() => {
  const found: ValueChange[][] = []
  for (const change of props.changes) {
    const last = found.at(-1)
    if (change.callId !== undefined && last?.[0]!.callId === change.callId) last.push(change)
    else found.push([change])
  }
  return found.reverse()
})
</script>

<template>
  <h2>Last changes</h2>
  <ul class="changes">
    <li v-for="(group, index) in groups" :key="index">
      <p>
        <span class="hint">{{ clock(group[0]!.time) }}</span> {{ group[0]!.writer }}
      </p>
      <p v-for="({ path, oldValue, newValue }, at) in group" :key="at" class="change">
        {{ path }} <span class="hint">{{ oldValue }} →</span> {{ newValue }}
      </p>
    </li>
  </ul>
</template>
