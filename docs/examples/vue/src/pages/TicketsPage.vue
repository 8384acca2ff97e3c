<script setup lang="ts">
import ErrorBox from '../components/ErrorBox.vue'
import PageFrame from '../components/PageFrame.vue'
import StatusTag from '../components/StatusTag.vue'
import PanelHint from '../demo/PanelHint.vue'
import { useTickets } from '../state/tickets'

const { search, matches, loading, load } = useTickets()
// The error may be from the last visit.
if (loading.error) void load()
</script>

<template>
  <PageFrame title="Your tickets">
    <div class="row">
      <input v-model="search" type="search" aria-label="Search" placeholder="Search by subject" />
      <button :aria-disabled="loading.isPending" @click="load()">Refresh</button>
    </div>
    <ErrorBox v-if="loading.error" :message="loading.error" @retry="load()" />
    <ul v-if="matches?.length" class="card tickets" :aria-busy="loading.isPending">
      <li v-for="ticket in matches" :key="ticket.id">
        <RouterLink :to="`/tickets/${ticket.id}`">
          <strong>{{ ticket.subject }}</strong>
          <small>#{{ ticket.id }} · {{ ticket.topic }}</small>
          <StatusTag :is-open="ticket.isOpen" />
        </RouterLink>
      </li>
    </ul>
    <p v-else-if="matches" class="card empty">
      No ticket matches. <RouterLink to="/new">Write a new one</RouterLink>
    </p>
    <p v-else-if="loading.isPending" class="card empty" role="status">Loading your tickets…</p>
    <PanelHint :files="['state/tickets.ts', 'pages/TicketsPage.vue', 'requests.ts']">
      when you leave, <code>useTickets</code> counts down 15 seconds. Come back in time, and your
      search is still here.
    </PanelHint>
  </PageFrame>
</template>
