<script setup lang="ts">
import { onMounted, ref } from 'vue'

const article = ref<HTMLElement>()

// The build renders the pages into a template. A copy of it, unlike `v-html`, needs no Trusted Types.
onMounted(() => {
  const { content } = document.querySelector<HTMLTemplateElement>('#manual')!
  article.value!.append(content.cloneNode(true))
})
</script>

<template>
  <section class="sheet manual" aria-label="Manual" tabindex="-1">
    <article ref="article" />
  </section>
</template>
