<script setup lang="ts">
defineProps<{ isOpen: boolean }>()
</script>

<template>
  <span :class="['tag', { open: isOpen }]">{{ isOpen ? 'Open' : 'Solved' }}</span>
</template>
