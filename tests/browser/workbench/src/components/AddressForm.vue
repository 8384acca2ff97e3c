<script setup lang="ts">
import { useAddress } from '../shared/address'
import AddressFields from './AddressFields.vue'

defineProps<{ title: string }>()
const form = useAddress.provide()
const { summary } = form.value
</script>

<template>
  <form class="card" :aria-label="title" @submit.prevent>
    <h2>{{ title }}</h2>
    <AddressFields />
    <p>{{ summary || 'No address yet' }}</p>
    <button type="button" @click="form.reset()">Clear</button>
  </form>
</template>
