<script setup lang="ts">
import { computed } from 'vue'
import type { Subject } from '../protocol'
import { findLeftOver, type Logout } from './left-over'
import { clock } from './time'

const MAX_SHOWN = 100

const props = defineProps<{ all: Subject[]; logout: Logout }>()
const emit = defineEmits<{ select: [id: string] }>()

const left = computed(() => findLeftOver(props.all, props.logout))
</script>

<template>
  <section class="details filled" aria-label="Selected logout">
    <div class="title">
      <h3>What it left</h3>
      <span class="tag labelled">{{ logout.label }}</span>
      <span v-if="logout.time" class="hint">{{ clock(logout.time) }}</span>
    </div>
    <p class="hint lead">
      {{
        left.length
          ? `These live scopes lack the label. Add it to each that has the user's data.`
          : 'It reached every scope that is still live.'
      }}
    </p>
    <ul class="left">
      <li v-for="{ scope, reasons } in left.slice(0, MAX_SHOWN)" :key="scope.id">
        <button class="link" @click="emit('select', `scope:${scope.id}`)">{{ scope.name }}</button>
        <span v-for="reason in reasons" :key="reason" class="tag suspect">{{ reason }}</span>
      </li>
      <li v-if="left.length > MAX_SHOWN" class="hint">and {{ left.length - MAX_SHOWN }} more</li>
    </ul>
  </section>
</template>
