<script setup lang="ts">
import { useTheme } from '../state/theme'

const { isDark } = useTheme()
</script>

<template>
  <button class="icon" aria-label="Dark theme" :aria-pressed="isDark" @click="isDark = !isDark">
    <svg viewBox="0 0 20 20" aria-hidden="true">
      <circle cx="10" cy="10" r="7.5" fill="none" stroke="currentColor" stroke-width="1.5" />
      <path d="M10 2.5a7.5 7.5 0 0 1 0 15z" fill="currentColor" />
    </svg>
  </button>
</template>
