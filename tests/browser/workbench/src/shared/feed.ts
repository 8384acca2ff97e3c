import { onActivated, onDeactivated, onScopeDispose, ref } from 'vue'
import { defineKeyed, pauseWhenHidden } from 'vue-lifetimes'

export const useFeed = defineKeyed(
  (topic: string) => {
    const polls = ref(0)
    let timer: number | undefined
    const stop = (): void => clearInterval(timer)
    onActivated(() => (timer = window.setInterval(() => polls.value++, 500)))
    onDeactivated(stop)
    onScopeDispose(stop)
    return { topic, polls }
  },
  { plugins: [pauseWhenHidden] },
)
