<script setup lang="ts">
import { useOrders } from '../shared/account'
import { useNote, useQuote } from '../shared/checkout'
import { useClock } from '../shared/clock'
import { useDraft } from '../shared/draft'
import { usePlanet } from '../shared/planet'
import { useSearch } from '../shared/search'
import { useCart, useUser } from '../shared/session'

// Reading `active` and `subscribers` holds nothing.
const handles = {
  clock: useClock,
  user: useUser,
  cart: useCart,
  search: useSearch,
  draft: useDraft,
  planet: usePlanet,
  orders: useOrders,
  note: useNote,
  quote: useQuote,
}
</script>

<template>
  <aside>
    <h2>Consumers</h2>
    <div v-for="(handle, name) in handles" :key="name" :class="['scope', { live: handle.active }]">
      <span>{{ name }}</span>
      <output :aria-label="`${name} subscribers`">
        {{ handle.active ? handle.subscribers : 'no scope' }}
      </output>
    </div>
  </aside>
</template>
