<script setup lang="ts">
import { useSearch } from '../shared/search'

const { query, matches } = useSearch()
</script>

<template>
  <h1>Five seconds of grace</h1>
  <p>With <code>destroyAfter: 5000</code> your search is still here if you come back in time.</p>
  <input v-model="query" aria-label="Search" placeholder="Search fruit" />
  <article class="card">{{ matches.join(', ') || 'Nothing found' }}</article>
</template>
