<script setup lang="ts">
import { usePlanet } from '../shared/planet'

const props = defineProps<{ id: string }>()
const { planet, failed } = usePlanet(() => props.id)
</script>

<template>
  <article class="card">
    <template v-if="planet">
      <h2>{{ planet.name }}</h2>
      Moons: {{ planet.moons }}. A year lasts {{ planet.year }}.
    </template>
    <template v-else>{{ failed ? `Could not load ${id}.` : `Loading ${id}…` }}</template>
  </article>
</template>
