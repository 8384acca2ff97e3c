<script setup lang="ts">
import { useReply } from '../state/reply'

const props = defineProps<{ id: number }>()
const { text, sending } = useReply(() => props.id)

async function submit(): Promise<void> {
  // The lease keeps the reply alive until it has been sent, even if the user leaves the page.
  const lease = useReply.acquire(props.id)
  await lease.value.send()
  lease.release()
}
</script>

<template>
  <form class="card stack" @submit.prevent="submit">
    <label>
      Your reply
      <textarea v-model.trim="text" rows="3" required :readonly="sending.isPending" />
    </label>
    <p v-if="sending.error" class="error" role="alert">{{ sending.error }} Your reply is kept.</p>
    <div class="row">
      <button class="primary" :aria-disabled="sending.isPending">
        {{ sending.isPending ? 'Sending…' : 'Send' }}
      </button>
      <button v-if="text && !sending.isPending" type="button" @click="useReply.reset(id)">
        Discard
      </button>
    </div>
  </form>
</template>
