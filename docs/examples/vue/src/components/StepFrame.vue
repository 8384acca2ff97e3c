<script setup lang="ts">
import { useRouter } from 'vue-router'
import PanelHint from '../demo/PanelHint.vue'
import { useNewTicket } from '../state/new-ticket'
import PageFrame from './PageFrame.vue'

defineProps<{ step: 'Topic' | 'Details' | 'Review' }>()
defineEmits<{ next: [] }>()

const router = useRouter()
const { sending } = useNewTicket()

async function startOver(): Promise<void> {
  useNewTicket.reset()
  await router.push('/new')
}
</script>

<template>
  <PageFrame title="New ticket">
    <ol class="steps">
      <li
        v-for="it in ['Topic', 'Details', 'Review']"
        :key="it"
        :aria-current="it === step ? 'step' : undefined"
      >
        {{ it }}
      </li>
    </ol>
    <form class="card stack" @submit.prevent="$emit('next')">
      <slot />
      <div class="row spread">
        <div class="row"><slot name="buttons" /></div>
        <button type="button" :disabled="sending.isPending" @click="startOver">Start over</button>
      </div>
    </form>
    <PanelHint :files="['state/new-ticket.ts', 'components/StepFrame.vue', 'main.ts']">
      <code>useNewTicket</code> lasts from step to step, and ends when you leave the form.
    </PanelHint>
  </PageFrame>
</template>
