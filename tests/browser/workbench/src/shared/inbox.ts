import { ref } from 'vue'
import { defineShared, onReset, useLifetime } from 'vue-lifetimes'
import { useUser } from './session'

export const useNetwork = defineShared(() => ({ offline: ref(false) }))

export const useInbox = defineShared(async () => {
  const user = useUser()
  const { offline } = useNetwork()
  // It has no label of its own: whatever resets the user resets it too.
  onReset(user, useLifetime().reset)

  await new Promise((resolve) => setTimeout(resolve, 600))
  if (offline.value) throw new Error('The network is down')
  return { greeting: ref(`Mail for ${user.name.value ?? 'Guest'}`) }
})
