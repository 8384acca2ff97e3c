<script setup lang="ts">
import { useClock } from '../shared/clock'

const { elapsed } = useClock()
</script>

<template>
  <time class="card">{{ elapsed }}</time>
</template>
