<script setup vapor>
import { useOrders } from './shared.js'

const props = defineProps({ user: { type: String, required: true } })
const { orders } = useOrders(() => props.user)
</script>

<template>
  <p>{{ orders }}</p>
</template>
