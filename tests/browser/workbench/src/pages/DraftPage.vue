<script setup lang="ts">
import DraftEditor from '../components/DraftEditor.vue'

defineProps<{ step?: string }>()
</script>

<template>
  <h1>Reset by a destroy label</h1>
  <p>
    The draft is kept. The editor behind "Start over" has a
    <code>state-effect-destroy-label</code>, so it begins with a fresh one.
  </p>
  <div class="row">
    <RouterLink to="/draft">Continue</RouterLink>
    <RouterLink to="/draft/new">Start over</RouterLink>
  </div>
  <DraftEditor v-if="step === 'new'" state-effect-destroy-label="NewDraft" />
  <DraftEditor v-else />
</template>
