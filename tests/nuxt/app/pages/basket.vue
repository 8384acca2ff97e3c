<script setup lang="ts">
const items = useBasket()
await pause(20)
</script>

<template>
  <div>
    <button id="basket" @click="items.push('tea')">[{{ items.join() }}]</button>
    <NuxtLink to="/price">Price</NuxtLink>
  </div>
</template>
