<script setup lang="ts">
import { useNote, useQuote } from '../shared/checkout'

// As a page that fetches something first would.
await new Promise((resolve) => setTimeout(resolve, 200))
const { note } = useNote()
const { price } = useQuote()
</script>

<template>
  <article class="card">"{{ note }}", delivered for €{{ price }}</article>
</template>
