<script setup lang="ts">
import { useRoute, useRouter } from 'vue-router'
import StepFrame from '../components/StepFrame.vue'
import { useNewTicket } from '../state/new-ticket'

const route = useRoute()
const router = useRouter()
const { form, sending } = useNewTicket()

async function submit(): Promise<void> {
  // The lease keeps the form alive until it has been sent, even if the user leaves the page.
  const lease = useNewTicket.acquire()
  const ticket = await lease.value.send()
  if (ticket && route.path.startsWith('/new')) await router.push(`/tickets/${ticket.id}`)
  lease.release()
}
</script>

<template>
  <StepFrame step="Review" @next="submit">
    <dl>
      <dt>Topic</dt>
      <dd>{{ form.topic }}</dd>
      <dt>Subject</dt>
      <dd>{{ form.subject }}</dd>
      <dt>Message</dt>
      <dd>{{ form.text }}</dd>
    </dl>
    <p v-if="sending.error" class="error" role="alert">{{ sending.error }} Your ticket is kept.</p>
    <template #buttons>
      <button class="primary" :aria-disabled="sending.isPending">
        {{ sending.isPending ? 'Sending…' : 'Send ticket' }}
      </button>
      <RouterLink class="button" to="/new/details">Back</RouterLink>
    </template>
  </StepFrame>
</template>
