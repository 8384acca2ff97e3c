<script setup lang="ts">
import { ref } from 'vue'

defineProps<{ files: string[] }>()

const sources = import.meta.glob<string>('/src/**/*.{ts,vue}', { query: '?raw', import: 'default' })
const shown = ref<{ file: string; code: string }>()

async function toggle(file: string): Promise<void> {
  const isShown = shown.value?.file === file
  shown.value = isShown ? undefined : { file, code: await sources[`/src/${file}`]!() }
}
</script>

<template>
  <aside class="hint stack" aria-label="About this screen">
    <p><strong>In the panel:</strong> <slot /></p>
    <div class="row">
      <span class="muted">Source:</span>
      <button
        v-for="file in files"
        :key="file"
        :aria-expanded="shown?.file === file"
        @click="toggle(file)"
      >
        {{ file }}
      </button>
    </div>
    <pre v-if="shown" tabindex="0">{{ shown.code }}</pre>
  </aside>
</template>
