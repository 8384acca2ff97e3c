<script setup lang="ts">
import { useMe } from '../state/me'

const me = await useMe()
</script>

<template>
  <dl class="card">
    <dt>Email</dt>
    <dd>{{ me.email }}</dd>
    <dt>Address</dt>
    <dd>{{ me.address }}</dd>
  </dl>
</template>
