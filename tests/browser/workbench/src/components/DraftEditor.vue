<script setup lang="ts">
import { useDraft } from '../shared/draft'

const props = defineProps<{ stateEffectDestroyLabel?: string }>()
const {
  draft: { text },
} = useDraft({ destroyLabels: ['NewDraft'], props })
</script>

<template>
  <textarea v-model="text" aria-label="Draft" rows="4" placeholder="Write something" />
</template>
