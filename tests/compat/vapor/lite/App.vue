<script setup vapor>
import { inject, onMounted, ref } from 'vue'
import { defineKeyed, defineShared, useWhile } from 'vue-lifetimes/lite'

function useReport() {
  const report = ref(inject('from'))
  onMounted(() => (report.value += `, mounted with ${document.querySelectorAll('p').length} lines`))
  return report
}

const shared = defineShared(useReport)()
const keyed = defineKeyed(useReport)(() => 1)
const isOpen = ref(false)
const later = useWhile(isOpen, () => inject('from'))
</script>

<template>
  <p>{{ shared }}</p>
  <p>{{ keyed }}</p>
  <p>{{ later }}</p>
  <button @click="isOpen = true">Open</button>
</template>
