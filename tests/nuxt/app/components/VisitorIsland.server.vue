<script setup lang="ts">
const props = defineProps<{ user: string }>()
useVisitor().name.value = props.user
const seen = await visitorAfter(props.user.length % 4)
</script>

<template>
  <p id="island">{{ seen }}</p>
</template>
