<script setup lang="ts">
import { computed } from 'vue'
import { groupsLeft, UNSEEN } from '../logout-text'
import type { LogoutItem, Subject } from '../protocol'
import { findReport, idOfLogout, reportsIn, type Logout } from './left-over'
import LogoutList from './LogoutList.vue'
import { clock } from './time'

const props = defineProps<{ all: Subject[]; logout: Logout }>()
const emit = defineEmits<{ select: [id: string] }>()

const report = computed(() => findReport(props.all, props.logout))
const scopes = computed(() => new Map(props.all.map((it) => [it.id, it])))
const left = computed(() => (report.value ? groupsLeft(report.value) : []))
const time = computed(() => report.value?.time ?? props.logout.time)

/** Logouts that are close together have room for only one label in the chart. */
const neighbours = computed(() => {
  const [reports, now] = [reportsIn(props.all), time.value ?? Infinity]
  return {
    Earlier: reports.filter((it) => it.time < now).at(-1),
    Later: reports.find((it) => it.time > now),
  }
})

/** Without a report, the chart's marks are all that is known. */
const marked = computed(() => {
  const { label, time } = props.logout
  return props.all.flatMap((scope) => {
    const mark = scope.marks.find((it) => it.label === label && it.time === time)
    return mark ? { scope, mark } : []
  })
})
const isLogout = computed(
  () => !!report.value || !time.value || marked.value.some((it) => it.mark.isLogout),
)
const reset = computed(() =>
  marked.value.map(({ scope, mark }): LogoutItem => {
    return { kind: 'scope', name: scope.name, scopeId: scope.id, reasons: [mark.text] }
  }),
)
</script>

<template>
  <section
    class="details filled logout"
    :aria-label="isLogout ? 'Selected logout' : 'Selected reset'"
  >
    <div class="title">
      <h3>{{ isLogout ? 'Logout' : 'Reset of a label' }}</h3>
      <span class="tag labelled">{{ logout.label }}</span>
      <span v-if="time" class="hint">{{ clock(time) }}</span>
      <span v-if="neighbours.Earlier || neighbours.Later" class="buttons">
        <button
          v-for="(other, word) in neighbours"
          :key="word"
          :aria-disabled="!other"
          @click="other && emit('select', idOfLogout(other))"
        >
          {{ word }} logout
        </button>
      </span>
    </div>
    <template v-if="report">
      <p v-if="report.calledBy" class="hint">
        <code>clearLabel</code> was called by {{ report.calledBy }}.
        <template v-if="report.isBare">It was given no function, so this may be a login.</template>
      </p>
      <section aria-label="What it ended">
        <h2>What it ended</h2>
        <p v-if="!report.ended.length" class="hint">Nothing that was running had the label.</p>
        <LogoutList :items="report.ended" :scopes @select="emit('select', $event)" />
      </section>
      <section class="left" aria-label="What it left">
        <h2>What it left</h2>
        <p v-if="!report.isOver" class="hint">The logout is still under way.</p>
        <p v-else-if="!left.length" class="hint">Nothing that the panel can see.</p>
        <template v-for="{ title, advice, items } in left" :key="title">
          <h4>{{ title }}</h4>
          <p class="hint">{{ advice }}</p>
          <LogoutList :items :scopes :left-at="report.time" @select="emit('select', $event)" />
        </template>
        <p class="unseen">{{ UNSEEN }}</p>
      </section>
    </template>
    <template v-else>
      <p v-if="isLogout" class="hint">The panel has no full report of this logout.</p>
      <p v-else class="hint">
        This was <code>resetLabel</code>, which is no logout. For that, use <code>clearLabel</code>.
      </p>
      <section aria-label="What it reset">
        <h2>What it reset</h2>
        <LogoutList :items="reset" :scopes @select="emit('select', $event)" />
      </section>
    </template>
  </section>
</template>
