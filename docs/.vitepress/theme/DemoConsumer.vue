<script setup lang="ts">
import type { Ref } from 'vue'

const props = defineProps<{ use: () => Ref<string>; label: string }>()
const text = props.use()
</script>

<template>
  <input v-model="text" :aria-label="label" placeholder="Type here" />
</template>
