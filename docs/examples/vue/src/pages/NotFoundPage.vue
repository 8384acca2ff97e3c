<script setup lang="ts">
import PageFrame from '../components/PageFrame.vue'
import PanelHint from '../demo/PanelHint.vue'
</script>

<template>
  <PageFrame title="There is no such page">
    <p><RouterLink to="/tickets">Go to your tickets</RouterLink></p>
    <PanelHint :files="['router.ts']">this page holds no scope.</PanelHint>
  </PageFrame>
</template>
