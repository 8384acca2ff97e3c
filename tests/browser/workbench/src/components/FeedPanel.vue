<script setup lang="ts">
import { useFeed } from '../shared/feed'

const props = defineProps<{ topic: string }>()
const { polls } = useFeed(() => props.topic)
</script>

<template>
  <article class="card">Polled {{ topic }} {{ polls }} times</article>
</template>
