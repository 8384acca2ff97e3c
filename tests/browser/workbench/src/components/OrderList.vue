<script setup lang="ts">
import { post } from '../api'
import { useOrders } from '../shared/account'

const { heading, orders, load } = useOrders()
const expire = (): Promise<unknown> => post('/expire').then(load)
</script>

<template>
  <article class="card">
    <h2>{{ heading }}</h2>
    <p>{{ orders.join(', ') }}</p>
    <button @click="expire">Let the session expire</button>
  </article>
</template>
