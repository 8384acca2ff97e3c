import { defineShared, useLifetime } from 'vue-lifetimes'
import { api } from '../api'

/** An async composable: it runs once, and every caller awaits the same result. */
export const useMe = defineShared(
  async () => {
    const { signal } = useLifetime()
    const { email, address } = await api<{ email: string; address: string }>('/me', { signal })
    return { email, address }
  },
  { labels: ['session'] },
)
