<script setup lang="ts">
import { computed } from 'vue'
import type { Subject, ToPage, Values } from '../protocol'
import type { Look } from '../state-protocol'
import { whyAlive } from '../why-alive'
import { findChains } from './holds'
import { idOfLogout } from './left-over'
import { endingsOf, isLive } from './rows'
import ScopeValues from './ScopeValues.vue'
import { clock, duration } from './time'

const props = defineProps<{
  all: Subject[]
  selected: Subject[]
  now: number
  values: Values | undefined
}>()
const emit = defineEmits<{
  act: [message: ToPage]
  look: [look: Look | undefined]
  select: [id: string]
}>()

const scope = computed(() => (props.selected.length === 1 ? props.selected[0] : undefined))
const age = computed(
  () => scope.value && isLive(scope.value) && duration(Math.max(0, props.now - scope.value.start)),
)
const own = computed(() => (props.values?.id === scope.value?.id ? props.values : undefined))
const first = computed(() => props.selected[0])
const ids = computed(() =>
  props.selected.filter((it) => isLive(it) || it.status === 'failed').map((it) => it.id),
)
const found = computed(() => scope.value && findChains(props.all, scope.value))
const marks = computed(() => scope.value?.marks.slice(-3).reverse() ?? [])
const earlier = computed(() => {
  const { id, handleId, name } = scope.value ?? {}
  return props.all
    .filter((it) => it.handleId === handleId && it.name === name && it.id < id!)
    .slice(-3)
})
const previous = computed(() => {
  const before = earlier.value.at(-1)
  return before && endingsOf([before, scope.value!])[0]
})
/** Every second part is code. */
const sentence = computed(() => scope.value && explain(scope.value).split('`'))

function explain({ keep, status, start, end, ending = '' }: Subject): string {
  if (keep) return whyAlive(keep, props.now)
  const ended = `Ended after ${duration(end! - start)}: ${ending.replace(/^\w+: /, '')}.`
  if (status === 'failed') return `${ended} A reset, or the next call, tries again.`
  return status
    ? `${ended} It was disposed under its consumers, which keep its last values.`
    : ended
}

/** The name has a short key already. */
const longKey = computed(() => {
  const { key, name } = scope.value ?? {}
  return key && !name!.includes(key) ? key : undefined
})
const markNames = { reset: 'Reset', reload: 'Hot reload', error: 'Error' }
</script>

<template>
  <section class="details" :class="{ filled: first }" aria-label="Selected scope" aria-live="off">
    <p v-if="!first" class="hint">Select a scope to see its state and what keeps it alive.</p>
    <template v-else>
      <div class="title">
        <h3>{{ scope?.name ?? first.handle }}</h3>
        <span class="tag">{{ scope ? (scope.status ?? 'ended') : `${ids.length} live` }}</span>
        <span v-for="tag in own?.tags" :key="tag" class="tag">{{ tag }}</span>
        <span v-for="label in first.labels" :key="label" class="tag labelled">{{ label }}</span>
        <span v-if="age" class="hint">{{ age }}</span>
        <span v-if="ids.length" class="buttons">
          <button
            v-if="first.source"
            class="link"
            title="Open in the editor"
            @click="emit('act', { type: 'open', ids })"
          >
            {{ first.source }}
          </button>
          <button @click="emit('act', { type: 'reset', ids })">Reset</button>
          <button @click="emit('act', { type: 'dispose', ids })">Dispose</button>
        </span>
      </div>
      <p v-if="sentence" class="why">
        <component :is="at % 2 ? 'code' : 'span'" v-for="(part, at) in sentence" :key="at">{{
          part
        }}</component>
      </p>
      <dl v-if="scope && found">
        <template v-if="longKey">
          <dt>Key</dt>
          <dd class="whole-key">{{ longKey }}</dd>
        </template>
        <template v-if="found.chains.length">
          <dt>Held by</dt>
          <dd v-for="({ links, times }, index) in found.chains" :key="index" class="chain">
            <span v-for="(link, at) in links" :key="at" :class="link.type"
              >{{ link.name }}{{ !at && times > 1 ? ` × ${times}` : '' }}</span
            >
          </dd>
          <dd v-if="found.isCut">and more</dd>
        </template>
        <template v-if="scope.startedBy && !scope.holders.length">
          <dt>Started by</dt>
          <dd>{{ scope.startedBy }}</dd>
        </template>
        <template v-if="own?.stored.length">
          <dt>Stored as</dt>
          <dd v-for="text in own.stored" :key="text">{{ text }}</dd>
        </template>
        <template v-if="previous">
          <dt class="restart">Before</dt>
          <dd>At {{ clock(previous.time) }} the scope before it ended: {{ previous.why }}.</dd>
        </template>
        <template v-for="({ type, time, text, label, isLogout }, index) in marks" :key="index">
          <dt :class="type">{{ isLogout ? 'Logout' : markNames[type] }} {{ clock(time) }}</dt>
          <dd>
            {{ text }}
            <button
              v-if="label !== undefined"
              class="link"
              @click="emit('select', idOfLogout({ time, label }))"
            >
              {{ isLogout ? 'What it ended and left' : 'What it reset' }}
            </button>
          </dd>
        </template>
      </dl>
      <ScopeValues
        v-if="scope"
        :key="scope.id"
        :scope
        :earlier
        :values="own"
        @act="emit('act', $event)"
        @look="emit('look', $event)"
      />
    </template>
  </section>
</template>
