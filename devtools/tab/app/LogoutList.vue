<script setup lang="ts">
import { nameOfItem } from '../logout-text'
import type { LogoutItem, Subject } from '../protocol'

const MAX_SHOWN = 100

const props = defineProps<{
  items: LogoutItem[]
  scopes: Map<number | undefined, Subject>
  /** For what a logout left: its time. */
  leftAt?: number
}>()
const emit = defineEmits<{ select: [id: string] }>()

function since({ kind, scopeId }: LogoutItem): string | undefined {
  if (props.leftAt === undefined || kind !== 'scope') return
  const scope = props.scopes.get(scopeId)
  if (!scope || scope.end !== undefined) return 'has ended since'
  const wasReset = scope.marks.some((it) => it.type === 'reset' && it.time > props.leftAt!)
  return wasReset ? 'has been reset since' : undefined
}
</script>

<template>
  <ul class="fates">
    <li v-for="(item, index) in items.slice(0, MAX_SHOWN)" :key="index">
      <button
        v-if="scopes.has(item.scopeId)"
        class="link"
        @click="emit('select', `scope:${item.scopeId}`)"
      >
        {{ item.name }}
      </button>
      <code v-else>{{ nameOfItem(item) }}</code>
      <span
        v-for="reason in item.reasons"
        :key="reason"
        :class="leftAt === undefined ? 'hint' : 'tag suspect'"
        >{{ reason }}</span
      >
      <span v-if="since(item)" class="hint">{{ since(item) }}</span>
    </li>
    <li v-if="items.length > MAX_SHOWN" class="hint">and {{ items.length - MAX_SHOWN }} more</li>
  </ul>
</template>
