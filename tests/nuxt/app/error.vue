<script setup lang="ts">
const seen = await visitorAfter(1)
</script>

<template>
  <p id="error">The error page of {{ seen }}</p>
</template>
