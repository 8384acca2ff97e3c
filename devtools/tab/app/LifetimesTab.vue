<script setup lang="ts">
import { computed, onUnmounted, ref, shallowReactive } from 'vue'
import { connectToPage } from './connection'
import HoldGraph from './HoldGraph.vue'
import { logoutOf } from './left-over'
import LifetimeChart from './LifetimeChart.vue'
import LogoutDetails from './LogoutDetails.vue'
import { buildRows, isLive } from './rows'
import ScopeDetails from './ScopeDetails.vue'

const { subjects, now, failure, values, lookAt, send } = connectToPage()
const query = ref('')
const label = ref<string>()
const showsPast = ref(true)
const range = ref(Infinity)
const selectedId = ref<string>()
const expanded = shallowReactive(new Set<string>())

const all = computed(() => subjects.value ?? [])
const labels = computed(() => [...new Set(all.value.flatMap((it) => it.labels))].sort())
const liveCount = computed(() => all.value.filter(isLive).length)

const shown = computed(() => {
  const text = query.value.trim().toLowerCase()
  return all.value.filter(
    (it) =>
      (showsPast.value || it.status) &&
      (label.value === undefined || it.labels.includes(label.value)) &&
      [it.name, ...it.labels].some((name) => name.toLowerCase().includes(text)),
  )
})
const rows = computed(() => buildRows(shown.value, expanded))
const selected = computed(() =>
  all.value.filter((it) => [`scope:${it.id}`, `handle:${it.handleId}`].includes(selectedId.value!)),
)
const logout = computed(() => logoutOf(selectedId.value))

/** An Escape that nothing has used closes the page's panel. */
function deselect(event: KeyboardEvent): void {
  if (event.key !== 'Escape') return
  const isFiltering = event.target instanceof HTMLInputElement && query.value
  if (selectedId.value || isFiltering) event.stopPropagation()
  selectedId.value = undefined
}
// On the document, because a click on text, or a button that has gone, leaves the focus there.
document.addEventListener('keydown', deselect)
onUnmounted(() => document.removeEventListener('keydown', deselect))

function toggle(id: string): void {
  if (!expanded.delete(id)) expanded.add(id)
}
</script>

<template>
  <div class="tab">
    <header>
      <input
        v-model="query"
        type="search"
        aria-label="Filter"
        placeholder="Filter by name or label"
      />
      <select v-model="label" aria-label="Label">
        <option :value="undefined">All labels</option>
        <option v-for="it in labels" :key="it" :value="it">{{ it }}</option>
      </select>
      <button v-if="label !== undefined" @click="send({ type: 'resetLabel', label })">
        Reset label
      </button>
      <select v-model="range" aria-label="Time range">
        <option :value="Infinity">From the start</option>
        <option :value="300_000">Last 5 min</option>
        <option :value="30_000">Last 30 s</option>
      </select>
      <label><input v-model="showsPast" type="checkbox" /> Past scopes</label>
      <output>{{ liveCount.toLocaleString('en') }} live, {{ all.length - liveCount }} past</output>
    </header>
    <p v-if="failure" class="failure" role="alert">{{ failure }}</p>

    <p v-if="!subjects" class="empty">
      Waiting for the page. Open the devtools from within your app.
    </p>
    <p v-else-if="!all.length" class="empty">No scope has started yet.</p>
    <p v-else-if="!rows.length" class="empty">No scope matches the filter.</p>
    <main v-else>
      <LifetimeChart v-model="selectedId" :rows :now :range :expanded @toggle="toggle" />
      <HoldGraph v-model="selectedId" :all :shown :selected />
      <LogoutDetails v-if="logout" :all :logout @select="selectedId = $event" />
      <ScopeDetails
        v-else
        :all
        :selected
        :now
        :values
        @act="send"
        @look="lookAt"
        @select="selectedId = $event"
      />
    </main>
  </div>
</template>
