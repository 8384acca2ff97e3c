<script setup lang="ts">
import { LabelBoundary } from 'vue-lifetimes'
import AppLayout from './AppLayout.vue'
import { useNotice } from './state/notice'

const notice = useNotice()
</script>

<template>
  <div v-if="notice" class="notice" role="alert">
    {{ notice }}
    <button @click="notice = ''">Dismiss</button>
  </div>
  <LabelBoundary label="session">
    <AppLayout />
    <template #fallback><p class="fallback" role="status">One moment…</p></template>
  </LabelBoundary>
</template>
