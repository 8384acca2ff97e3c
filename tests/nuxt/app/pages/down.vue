<script setup lang="ts">
const { error, price } = useBackend()
const socket = useSocket()
if (import.meta.server) {
  error.value = createError({ statusCode: 503 })
  price.value = new Money(250)
  socket.value = new WeakSet()
}
const cents = computed(() => price.value instanceof Money && price.value.cents)
</script>

<template>
  <p id="down">{{ error?.statusCode }}|{{ cents }}</p>
</template>
