<script setup lang="ts">
import { watch } from 'vue'
import { useWhile } from 'vue-lifetimes'
import ErrorBox from '../components/ErrorBox.vue'
import PageFrame from '../components/PageFrame.vue'
import ReplyForm from '../components/ReplyForm.vue'
import StatusTag from '../components/StatusTag.vue'
import PanelHint from '../demo/PanelHint.vue'
import { useComments } from '../state/comments'
import { useTicket } from '../state/ticket'

const props = defineProps<{ id: number }>()
const { ticket, loading, load, saving, setOpen, revisit } = useTicket(() => props.id)
watch(() => props.id, revisit, { immediate: true })

// A solved ticket needs no connection.
const comments = useWhile(
  () => ticket.value?.isOpen && ticket.value.id,
  (id) => useComments(id),
)

function retry(): void {
  void load()
  useComments.reset(props.id)
}
</script>

<template>
  <PageFrame :title="ticket?.subject ?? `Ticket #${id}`">
    <ErrorBox v-if="loading.error" :message="loading.error" @retry="retry" />
    <ErrorBox
      v-else-if="comments?.connection.value === 'lost'"
      message="New comments no longer arrive."
      @retry="retry"
    />
    <template v-if="ticket">
      <div class="row spread">
        <div class="row muted">
          <StatusTag :is-open="ticket.isOpen" /> #{{ id }} · {{ ticket.topic }}
          <span v-if="comments?.connection.value === 'live'" class="live">Live</span>
        </div>
        <button :aria-disabled="saving.isPending" @click="setOpen(!ticket.isOpen)">
          {{ ticket.isOpen ? 'Mark as solved' : 'Reopen' }}
        </button>
      </div>
      <p v-if="saving.error" class="error" role="alert">{{ saving.error }}</p>
      <ol class="comments" aria-label="Comments" aria-live="polite">
        <li
          v-for="(comment, index) in ticket.comments"
          :key="index"
          :class="{ mine: comment.author !== 'Support' }"
        >
          <small>{{ comment.author }}</small>
          <p>{{ comment.text }}</p>
        </li>
      </ol>
      <ReplyForm v-if="ticket.isOpen" :id />
    </template>
    <p v-else-if="loading.isPending" class="card empty" role="status">Loading the ticket…</p>
    <p><RouterLink to="/tickets">All tickets</RouterLink></p>
    <PanelHint
      :files="['state/ticket.ts', 'state/comments.ts', 'state/reply.ts', 'pages/TicketPage.vue']"
    >
      when you leave, <code>useComments</code> ends and <code>useTicket</code> stays.
      <code>useReply</code> is stored, so your text survives a reload.
    </PanelHint>
  </PageFrame>
</template>
