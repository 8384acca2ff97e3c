<script setup lang="ts">
definePageMeta({ middleware: 'basket' })
const items = useBasket()
// A slip: a change while the page hydrates, which the template does not show.
if (import.meta.client && useRoute().query.early) items.value.push('early')
await pause(20)
</script>

<template>
  <div>
    <button id="basket" @click="items.push('tea')">
      [{{ items.filter((it) => it !== 'early').join() }}]
    </button>
    <NuxtLink to="/price">Price</NuxtLink>
  </div>
</template>
