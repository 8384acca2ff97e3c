<script setup lang="ts">
definePageMeta({ middleware: () => void (usePrice().value = 'loaded') })
await pause(50)
const price = usePrice()
</script>

<template>
  <p id="price">{{ price }}</p>
</template>
