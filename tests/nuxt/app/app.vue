<script setup lang="ts">
const { name } = useVisitor()
const hasBoundary = useRoute().path === '/account'
const ready = ref(false)
onNuxtReady(() => (ready.value = true))
</script>

<template>
  <p id="name">{{ name }}</p>
  <p v-if="ready" id="counts">
    gate {{ useGate.active }} {{ useGate.subscribers }}, rows {{ useRow.keys().length }}
  </p>
  <NuxtLink to="/other">Other</NuxtLink>
  <button @click="resetLabel('session')">Log out</button>
  <LabelBoundary v-if="hasBoundary" label="session" @clear="clearNuxtData()">
    <NuxtPage />
    <template #fallback><p id="fallback">One moment</p></template>
  </LabelBoundary>
  <NuxtPage v-else />
</template>
