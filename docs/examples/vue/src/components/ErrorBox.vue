<script setup lang="ts">
defineProps<{ message: string }>()
defineEmits<{ retry: [] }>()
</script>

<template>
  <p class="error row spread" role="alert">
    {{ message }}
    <button @click="$emit('retry')">Try again</button>
  </p>
</template>
