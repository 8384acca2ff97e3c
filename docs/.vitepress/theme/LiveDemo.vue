<script setup lang="ts">
import { onMounted, onUnmounted, ref, type Component } from 'vue'
import ScopeBar, { type WatchedHandle } from './ScopeBar.vue'

const props = defineProps<{ page: 'index' | 'getting-started' | 'logout' }>()

const CAPTIONS = {
  index: 'Remove both components, and the scope ends. Add one, and a new scope starts.',
  'getting-started': 'These are the three files above, running.',
  logout:
    'These are the three files above. Log in as Ada, type a note, log out, and log in as Bob.',
}

const files = import.meta.glob<Record<string, unknown>>('../demos/*/*', { eager: true })
const app = files[`../demos/${props.page}/App.vue`]!.default as Component
const handles = Object.entries(files)
  .filter(([path]) => path.startsWith(`../demos/${props.page}/`))
  .flatMap(([, exported]) => Object.entries(exported))
  .filter((it): it is [string, WatchedHandle] => it[0].startsWith('use'))

// The samples start timers, which the site's build must not.
const isMounted = ref(false)
onMounted(() => (isMounted.value = true))
onUnmounted(() => handles.forEach(([, handle]) => handle.dispose()))
</script>

<template>
  <figure class="demo running">
    <figcaption>{{ CAPTIONS[page] }}</figcaption>
    <div :class="['stage', page]"><component :is="app" v-if="isMounted" /></div>
    <ScopeBar v-for="[name, handle] in handles" :key="name" :name :handle />
  </figure>
</template>
