<script setup vapor>
import { onMounted, ref } from 'vue'
import { defineShared } from 'vue-lifetimes'
import { persist } from 'vue-lifetimes/persist'

const useName = defineShared(() => {
  const name = ref('nobody')
  persist('name', name)
  return { name }
})

const { name } = useName()
window.seen = { inSetup: name.value }
onMounted(() => (window.seen.onMounted = name.value))
</script>

<template>
  <p @click="name = 'Ada'">{{ name }}</p>
</template>
