<script setup lang="ts">
import { useNote } from '../shared/checkout'

const { note } = useNote()
</script>

<template>
  <input v-model="note" aria-label="Note" placeholder="A note for the courier" />
</template>
