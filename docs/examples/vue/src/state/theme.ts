import { ref, watchEffect } from 'vue'
import { defineShared } from 'vue-lifetimes'
import { persist } from 'vue-lifetimes/persist'

/** The theme belongs to the device. It has no label, so a logout leaves it. */
export const useTheme = defineShared(
  () => {
    const isDark = ref(matchMedia('(prefers-color-scheme: dark)').matches)
    persist('dark', isDark)
    watchEffect(() => {
      document.documentElement.style.colorScheme = isDark.value ? 'dark' : 'light'
    })
    return { isDark }
  },
  { destroy: false },
)
