<script setup vapor>
import OrderList from './OrderList.vue'
import { useSession } from './shared.js'

const { user } = useSession()
</script>

<template>
  <OrderList v-if="user" :user="user" />
  <p v-else>Please log in</p>
</template>
