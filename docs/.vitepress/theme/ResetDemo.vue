<script setup lang="ts">
import { ref } from 'vue'
import { defineShared, resetLabel } from 'vue-lifetimes/lite'
import DemoConsumer from './DemoConsumer.vue'

const handles = {
  useUser: defineShared(() => ref('Guest'), { labels: ['session'] }),
  useDraft: defineShared(() => ref(''), { labels: ['session'] }),
  useTheme: defineShared(() => ref('light')),
}
</script>

<template>
  <figure class="demo">
    <figcaption>Change all three, and then reset the label. The theme has no label.</figcaption>
    <section v-for="(use, name) in handles" :key="name" :aria-label="name">
      <code>{{ name }}</code>
      <DemoConsumer :use :label="`Text of ${name}`" />
      <div><button @click="use.reset()">reset()</button></div>
    </section>
    <footer><button @click="resetLabel('session')">resetLabel('session')</button></footer>
  </figure>
</template>
