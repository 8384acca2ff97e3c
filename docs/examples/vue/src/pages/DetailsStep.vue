<script setup lang="ts">
import StepFrame from '../components/StepFrame.vue'
import { useNewTicket } from '../state/new-ticket'

const { form } = useNewTicket()
</script>

<template>
  <StepFrame step="Details" @next="$router.push('/new/review')">
    <label>Subject <input v-model.trim="form.subject" maxlength="80" required /></label>
    <label>What happened? <textarea v-model.trim="form.text" rows="4" required /></label>
    <template #buttons>
      <button class="primary">Next</button>
      <RouterLink class="button" to="/new">Back</RouterLink>
    </template>
  </StepFrame>
</template>
