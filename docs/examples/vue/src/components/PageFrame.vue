<script setup lang="ts">
import { onMounted, useTemplateRef } from 'vue'

defineProps<{ title: string }>()

// A keyboard or a screen reader goes on from the top of the new page.
const heading = useTemplateRef('heading')
onMounted(() => heading.value?.focus({ preventScroll: true }))
</script>

<template>
  <main>
    <h1 ref="heading" tabindex="-1">{{ title }}</h1>
    <slot />
  </main>
</template>
