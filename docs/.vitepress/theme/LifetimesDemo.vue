<script setup lang="ts">
import { onUnmounted, reactive, ref, type Ref } from 'vue'
import { defineShared } from 'vue-lifetimes/lite'
import DemoConsumer from './DemoConsumer.vue'

const text = (): Ref<string> => ref('')
const handles = {
  default: defineShared(text),
  'destroyAfter: 3000': defineShared(text, { destroyAfter: 3000 }),
  'destroy: false': defineShared(text, { destroy: false }),
}
const mounted = reactive<Record<string, number>>({})
onUnmounted(() => Object.values(handles).forEach((use) => use.dispose()))
</script>

<template>
  <figure class="demo">
    <figcaption>Mount a consumer, type something, unmount it, and mount one again.</figcaption>
    <section v-for="(use, name) in handles" :key="name" :aria-label="name">
      <code>{{ name }}</code>
      <output :class="{ live: use.active }">{{
        use.active ? `live, consumers: ${use.subscribers}` : 'no scope'
      }}</output>
      <div>
        <button :disabled="mounted[name] === 2" @click="mounted[name] = (mounted[name] ?? 0) + 1">
          Mount
        </button>
        <button :disabled="!mounted[name]" @click="mounted[name]!--">Unmount</button>
      </div>
      <DemoConsumer
        v-for="index in mounted[name] ?? 0"
        :key="index"
        :use
        :label="`Consumer ${index}`"
      />
    </section>
  </figure>
</template>
