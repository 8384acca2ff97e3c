<script setup lang="ts">
definePageMeta({ middleware: 'race' })
const { query } = useRoute()
const gate = useGate()
const fromHelper = visitorAfter(Number(query.helper))
await sharedPause(Number(query.page))
const { name } = useVisitor()
const helper = await fromHelper
</script>

<template>
  <p id="race">{{ gate }}|{{ name }}|{{ helper }}</p>
</template>
