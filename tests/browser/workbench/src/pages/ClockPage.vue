<script setup lang="ts">
import { ref } from 'vue'
import ClockFace from '../components/ClockFace.vue'
import { useClock } from '../shared/clock'

const faces = ref(2)
</script>

<template>
  <h1>Ends with its last consumer</h1>
  <p>All faces share one timer. Remove the last and it stops; add one and it starts from zero.</p>
  <div class="row">
    <button @click="faces++">Add a face</button>
    <button :disabled="!faces" @click="faces--">Remove a face</button>
    <button :disabled="!useClock.active" @click="useClock.reset()">Reset</button>
  </div>
  <div class="row"><ClockFace v-for="face in faces" :key="face" /></div>
</template>
