<script setup lang="ts">
import { ref } from 'vue'
import type { EndedRun } from '../protocol'
import { clock } from './time'

defineProps<{ run: EndedRun }>()

const status = ref('')

async function copy(name: string, text: string, { currentTarget }: Event): Promise<void> {
  const shown = (currentTarget as HTMLElement).nextElementSibling!
  try {
    await navigator.clipboard.writeText(text)
    status.value = `Copied ${name}.`
  } catch {
    // A page that is not secure has no clipboard, and a frame may be denied it.
    getSelection()!.selectAllChildren(shown)
    status.value = 'The clipboard is out of reach. The value is selected, for you to copy.'
  }
}
</script>

<template>
  <div class="ended">
    <h2>
      Last values <small>of the run that ended at {{ clock(run.time) }}</small>
    </h2>
    <dl>
      <template v-for="[name, text] in run.values" :key="name">
        <dt>{{ name }}</dt>
        <dd>
          <button class="copy" :title="`Copy ${name}`" @click="copy(name, text, $event)">
            <svg viewBox="0 0 16 16" aria-hidden="true">
              <path d="M5.5 5.5h8v8h-8zM10.5 5.5v-3h-8v8h3" />
            </svg>
          </button>
          <span>{{ text }}</span>
        </dd>
      </template>
    </dl>
    <p class="hint" role="status">{{ status }}</p>
  </div>
</template>
