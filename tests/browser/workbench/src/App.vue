<script setup lang="ts">
import AccountMenu from './components/AccountMenu.vue'
import LiveScopes from './components/LiveScopes.vue'
</script>

<template>
  <header>
    <strong>vue-lifetimes</strong>
    <nav>
      <RouterLink to="/">Clock</RouterLink>
      <RouterLink to="/cart">Cart</RouterLink>
      <RouterLink to="/search">Search</RouterLink>
      <RouterLink to="/draft">Draft</RouterLink>
      <RouterLink to="/planets">Planets</RouterLink>
      <RouterLink to="/forms">Forms</RouterLink>
      <RouterLink to="/inbox">Inbox</RouterLink>
      <RouterLink to="/tabs">Tabs</RouterLink>
      <RouterLink to="/account">Account</RouterLink>
      <RouterLink to="/orders">Orders</RouterLink>
      <RouterLink to="/checkout">Checkout</RouterLink>
    </nav>
    <AccountMenu />
  </header>
  <div class="columns">
    <main><RouterView /></main>
    <LiveScopes />
  </div>
</template>
