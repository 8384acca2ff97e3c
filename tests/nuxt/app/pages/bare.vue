<script setup lang="ts">
const stamp = useStamp()
await pause()
if (import.meta.server) useStamp().value = `${useRoute().query.user} ${await withoutContext()}`
</script>

<template>
  <p id="bare">{{ stamp }}</p>
</template>
