<script setup lang="ts">
const stamp = useStamp()
if (import.meta.server) {
  await pause(useRoute().query.slow ? 1500 : 50)
  stamp.value = `stamp-${Date.now()}`
}
</script>

<template>
  <p id="stamp">{{ stamp }}</p>
</template>
