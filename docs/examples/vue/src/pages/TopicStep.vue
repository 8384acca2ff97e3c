<script setup lang="ts">
import StepFrame from '../components/StepFrame.vue'
import { useNewTicket } from '../state/new-ticket'

const { form } = useNewTicket()
</script>

<template>
  <StepFrame step="Topic" @next="$router.push('/new/details')">
    <fieldset>
      <legend>What is it about?</legend>
      <label v-for="topic in ['Billing', 'Delivery', 'Product']" :key="topic" class="choice">
        <input v-model="form.topic" type="radio" name="topic" :value="topic" required />
        {{ topic }}
      </label>
    </fieldset>
    <template #buttons><button class="primary">Next</button></template>
  </StepFrame>
</template>
