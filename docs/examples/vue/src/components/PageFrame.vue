<script setup lang="ts">
import { onMounted, useTemplateRef } from 'vue'

defineProps<{ title: string }>()

// A keyboard or a screen reader goes on from the top of the new page.
const heading = useTemplateRef('heading')
onMounted(() => heading.value?.focus({ preventScroll: true }))

/** By the second click of a double click, the first may have put another button in its place. */
function ignoreSecondClick(event: MouseEvent): void {
  if (event.detail < 2 || !(event.target as Element).closest('button, a')) return
  event.preventDefault()
  event.stopPropagation()
}
</script>

<template>
  <main @click.capture="ignoreSecondClick">
    <h1 ref="heading" tabindex="-1">{{ title }}</h1>
    <slot />
  </main>
</template>
