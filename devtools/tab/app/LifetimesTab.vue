<script setup lang="ts">
import { computed, nextTick, onUnmounted, ref, shallowReactive } from 'vue'
import { connectToPage } from './connection'
import HoldGraph from './HoldGraph.vue'
import { logoutOf } from './left-over'
import LegendSheet from './LegendSheet.vue'
import LifetimeChart from './LifetimeChart.vue'
import LogoutDetails from './LogoutDetails.vue'
import ManualSheet from './ManualSheet.vue'
import PaneSplitter from './PaneSplitter.vue'
import { buildRows, isLive } from './rows'
import ScopeDetails from './ScopeDetails.vue'
import { selectedName, useSelection } from './selection'

const SHEETS = { Legend: LegendSheet, Manual: ManualSheet }
type Sheet = keyof typeof SHEETS

const { subjects, now, failure, values, lookAt, send } = connectToPage()
const query = ref('')
const label = ref<string>()
const showsPast = ref(true)
const range = ref(Infinity)
const sheet = ref<Sheet>()
const expanded = shallowReactive(new Set<string>())

const all = computed(() => subjects.value ?? [])
const selectedId = useSelection(all)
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

async function toggleSheet(name: Sheet): Promise<void> {
  sheet.value = sheet.value === name ? undefined : name
  await nextTick()
  document.querySelector<HTMLElement>('.sheet')?.focus()
}

/** Escape takes one step back. One that nothing has used closes the page's panel. */
function stepBack(event: KeyboardEvent): void {
  if (event.key !== 'Escape') return
  const isFiltering = event.target instanceof HTMLInputElement && query.value
  if (sheet.value || selectedId.value || isFiltering) event.stopPropagation()
  if (sheet.value) {
    document.querySelector<HTMLElement>('nav [aria-expanded=true]')!.focus()
    sheet.value = undefined
  } else {
    // The details are about to go, and would take the focus with them.
    if (document.activeElement?.closest('.details')) selectedName()?.focus()
    selectedId.value = undefined
  }
}
// On the document, because a click on text, or a button that has gone, leaves the focus there.
document.addEventListener('keydown', stepBack)
onUnmounted(() => document.removeEventListener('keydown', stepBack))

function toggle(id: string): void {
  if (!expanded.delete(id)) expanded.add(id)
}
</script>

<template>
  <div class="tab">
    <header>
      <h1>Lifetimes</h1>
      <div class="filters">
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
      </div>
      <output>{{ liveCount.toLocaleString('en') }} live, {{ all.length - liveCount }} past</output>
      <nav aria-label="Help">
        <button
          v-for="(_, name) in SHEETS"
          :key="name"
          :aria-expanded="sheet === name"
          @click="toggleSheet(name)"
        >
          {{ name }}
        </button>
      </nav>
    </header>
    <p v-if="failure" class="failure" role="alert">{{ failure }}</p>

    <component :is="SHEETS[sheet]" v-if="sheet" />
    <p v-else-if="!subjects" class="empty">
      Waiting for the page. Open the devtools from within your app.
    </p>
    <p v-else-if="!all.length" class="empty">No scope has started yet.</p>
    <p v-else-if="!rows.length" class="empty">No scope matches the filter.</p>
    <main v-if="rows.length" v-show="!sheet">
      <div class="overview">
        <LifetimeChart v-model="selectedId" :rows :now :range :expanded @toggle="toggle" />
        <PaneSplitter label="Size of the chart" />
        <HoldGraph v-model="selectedId" :all :shown :selected />
      </div>
      <PaneSplitter label="Size of the chart and the graph" />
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
