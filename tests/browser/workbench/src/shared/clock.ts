import { computed, onMounted, onUnmounted, ref } from 'vue'
import { acceptHMRUpdate, defineShared } from 'vue-lifetimes'

export const useClock = defineShared(
  () => {
    const tenths = ref(0)
    let timer: number
    onMounted(() => (timer = window.setInterval(() => tenths.value++, 100)))
    onUnmounted(() => clearInterval(timer))
    return { tenths, elapsed: computed(() => `${(tenths.value / 10).toFixed(1)} s`) }
  },
  { name: 'clock' },
)

if (import.meta.hot) import.meta.hot.accept(acceptHMRUpdate(useClock, import.meta.hot))
