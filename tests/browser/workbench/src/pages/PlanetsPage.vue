<script setup lang="ts">
import PlanetDetail from '../components/PlanetDetail.vue'
import { useRequestLog } from '../shared/planet'

defineProps<{ id?: string }>()
const log = useRequestLog()
</script>

<template>
  <h1>One scope for each key</h1>
  <p>The scope follows the route. Pick another planet while one loads, and its request aborts.</p>
  <div class="row">
    <RouterLink v-for="it in ['venus', 'earth', 'mars']" :key="it" :to="`/planets/${it}`">
      {{ it }}
    </RouterLink>
  </div>
  <PlanetDetail v-if="id" :id="id" />
  <ol aria-label="Requests">
    <li v-for="(line, index) in log" :key="index">{{ line }}</li>
  </ol>
</template>
