<script setup lang="ts">
import { computed, nextTick, ref, shallowRef, watch } from 'vue'
import type { Draft, Edit, StateRow } from '../state-protocol'
import { findJsonError } from './json-error'

const MAX_LINES = 10
const MAX_TYPE_CHANGES = 5

const props = defineProps<{ row: StateRow }>()
const emit = defineEmits<{
  save: [edit: Omit<Edit, 'type' | 'id' | 'firstRow'>]
  close: []
  showItems: []
}>()

const form = ref<HTMLElement>()
const field = ref<HTMLTextAreaElement>()
/** What the text began as. */
const base = shallowRef<Draft>()
const text = ref('')
const jsonError = ref<string>()
const editId = ref<number>()

const answer = computed(() =>
  props.row.answer?.editId === editId.value ? props.row.answer : undefined,
)
const canSave = computed(() => props.row.draft?.json !== undefined)
const hasChanged = computed(() => canSave.value && props.row.draft!.version !== base.value?.version)
const typeChanges = computed(() =>
  answer.value?.type === 'retyped' ? answer.value.typeChanges : [],
)
const error = computed(() => {
  if (!props.row.draft) return 'This value is out of sight or gone, so it cannot be saved.'
  if (!canSave.value) return 'This value has grown too large to save as a whole.'
  return answer.value?.type === 'failed' ? answer.value.text : jsonError.value
})

async function load(): Promise<void> {
  const { draft } = props.row
  if (draft!.json === undefined) return emit('showItems')
  base.value = draft
  text.value = draft!.json
  forgetAttempt()
  await nextTick()
  field.value!.focus()
  field.value!.setSelectionRange(0, text.value.includes('\n') ? 0 : text.value.length)
  form.value!.scrollIntoView({ block: 'nearest' })
}

/** An error, or a question about types, was about the text as it was. */
function forgetAttempt(): void {
  jsonError.value = editId.value = undefined
}

/** Only a button agrees to a loss, so that a second Enter cannot. */
function save(isAgreed: boolean): void {
  if (!canSave.value) return
  field.value!.focus()
  const wrong = findJsonError(text.value)
  jsonError.value = wrong?.message
  if (wrong) return field.value!.setSelectionRange(wrong.offset, wrong.offset + 1)
  const agreed = isAgreed ? typeChanges.value : []
  editId.value = Math.random()
  emit('save', {
    editId: editId.value,
    path: props.row.path,
    value: JSON.parse(text.value),
    version: isAgreed && hasChanged.value ? undefined : base.value!.version,
    typeChanges: agreed,
  })
}

function saveOnEnter(event: KeyboardEvent): void {
  if (event.isComposing) return
  event.preventDefault()
  save(false)
}

watch(
  () => props.row.draft,
  (draft) => draft && !base.value && load(),
  { immediate: true },
)
// A question makes the editor taller, and its buttons must stay in sight.
watch(
  [error, hasChanged, () => typeChanges.value.length],
  () => form.value?.matches(':focus-within') && form.value.scrollIntoView({ block: 'nearest' }),
  { flush: 'post' },
)
watch(answer, (it) => it?.type === 'saved' && emit('close'))
</script>

<template>
  <div v-if="base" ref="form" class="editor" @keydown.esc.stop.prevent="emit('close')">
    <textarea
      ref="field"
      v-model="text"
      :rows="Math.min(MAX_LINES, text.split('\n').length)"
      :aria-label="`${row.path.join('.')}, as JSON`"
      :aria-invalid="!!jsonError"
      spellcheck="false"
      autocapitalize="off"
      @input="forgetAttempt"
      @keydown.enter.exact="saveOnEnter"
    />
    <p v-if="error" class="failure" role="alert">{{ error }}</p>
    <p v-if="hasChanged" class="question" role="alert">
      This value was changed or replaced while you were editing. It is now
      <code>{{ row.text }}</code>
    </p>
    <div v-if="typeChanges.length" class="question" role="alert">
      <p v-for="{ path, from, to } in typeChanges.slice(0, MAX_TYPE_CHANGES)" :key="path">
        <code>{{ path }}</code> would be {{ to }} instead of {{ from }}.
      </p>
      <p v-if="typeChanges.length > MAX_TYPE_CHANGES">
        {{ typeChanges.length - MAX_TYPE_CHANGES }} more would change their type.
      </p>
    </div>
    <div class="buttons">
      <!-- Save stays in its place, so that a click meant for it cannot land on a choice. -->
      <button :disabled="!canSave || hasChanged || !!typeChanges.length" @click="save(false)">
        Save
      </button>
      <button @click="emit('close')">Cancel</button>
      <button v-if="hasChanged" @click="load">Use the new value</button>
      <button v-if="typeChanges.length" @click="save(true)">
        {{ hasChanged ? 'Overwrite and change the type' : 'Change the type' }}
      </button>
      <button v-else-if="hasChanged" @click="save(true)">Overwrite</button>
    </div>
  </div>
</template>
