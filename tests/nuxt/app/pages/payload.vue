<script setup lang="ts">
useLeaky()
useMeant()
useSealed()
</script>

<template>
  <p>Payload</p>
</template>
