<script setup lang="ts">
import { useCart, type Item } from '../shared/session'

const menu: Item[] = [
  { name: 'tea', price: 3 },
  { name: 'cake', price: 5 },
]
const { items, owner, total, add } = useCart()
</script>

<template>
  <h1>Kept until logout</h1>
  <p>
    With <code>destroy: false</code> the cart survives navigation, and with <code>persist</code> a
    reload. Logging out calls <code>clearLabel('session')</code>, which empties it.
  </p>
  <div class="row">
    <button v-for="item in menu" :key="item.name" @click="add(item)">Add {{ item.name }}</button>
  </div>
  <article class="card">
    <h2>{{ owner }}'s cart: €{{ total }}</h2>
    {{ items.map((item) => item.name).join(', ') || 'Empty' }}
  </article>
</template>
