<script setup vapor>
import { LabelBoundary } from 'vue-lifetimes'
import AccountPage from './AccountPage.vue'
</script>

<template>
  <LabelBoundary label="session"><AccountPage /></LabelBoundary>
</template>
