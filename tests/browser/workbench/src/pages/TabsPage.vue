<script setup lang="ts">
import { ref } from 'vue'
import FeedPanel from '../components/FeedPanel.vue'

const topic = ref('news')
</script>

<template>
  <h1>Paused while hidden</h1>
  <p>
    <code>KeepAlive</code> keeps both tabs, and so their scopes. With
    <code>pauseWhenHidden</code> only the one that you see polls.
  </p>
  <div class="row">
    <button v-for="it in ['news', 'sport']" :key="it" :disabled="it === topic" @click="topic = it">
      {{ it }}
    </button>
  </div>
  <KeepAlive><FeedPanel :key="topic" :topic /></KeepAlive>
</template>
