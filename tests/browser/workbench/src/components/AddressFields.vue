<script setup lang="ts">
import { useAddress } from '../shared/address'

const { address } = useAddress()
</script>

<template>
  <input v-model="address.street" aria-label="Street" placeholder="Street" />
  <input v-model="address.city" aria-label="City" placeholder="City" />
</template>
