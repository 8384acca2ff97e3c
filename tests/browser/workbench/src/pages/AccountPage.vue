<script setup lang="ts">
import OrderList from '../components/OrderList.vue'
import { useProfile } from '../shared/account'
import { useUser } from '../shared/session'

const { name } = useUser()
const { email } = useProfile()
</script>

<template>
  <h1>A logout with a server</h1>
  <p>
    <code>clearLabel</code> tells the server before anything loads again. The orders are behind a
    <code>v-if</code>, so they end without another run.
  </p>
  <p aria-label="Email">{{ email ?? 'The server knows nobody' }}</p>
  <OrderList v-if="name" />
</template>
