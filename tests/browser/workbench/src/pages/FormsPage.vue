<script setup lang="ts">
import AddressForm from '../components/AddressForm.vue'
</script>

<template>
  <h1>Private to a subtree</h1>
  <p>
    Each form calls <code>useAddress.provide()</code> and shares that scope with its own fields.
  </p>
  <div class="row">
    <AddressForm title="Billing" />
    <AddressForm title="Shipping" />
  </div>
</template>
