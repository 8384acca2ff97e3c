import { ref, watchEffect } from 'vue'
import { clearLabel, defineShared } from 'vue-lifetimes'
import { persist } from 'vue-lifetimes/persist'
import { api } from '../api'
import { router } from '../router'

export const useSession = defineShared(
  () => {
    const user = ref<string>() // lasts as long as this tab
    const remembered = ref<string>() // "remember me": also in new tabs, and tomorrow
    persist('user', user, { storage: sessionStorage })
    persist('remembered', remembered)
    watchEffect(() => (user.value ??= remembered.value))
    return { user, remembered }
  },
  { destroy: false, labels: ['session'] },
)

export async function logIn(name: string, remember: boolean): Promise<void> {
  await api('/login', { method: 'POST', body: { name }, signal: AbortSignal.timeout(5000) })
  // Another tab may still show someone else. A scope that fails must not stop the login.
  await clearLabel('session').catch(console.error)
  useSession().user.value = name
  if (remember) useSession().remembered.value = name
}

export const logOut = (): Promise<void> =>
  clearLabel('session', async () => {
    try {
      await api('/logout', { method: 'POST', signal: AbortSignal.timeout(3000) })
    } finally {
      await router.push('/login')
    }
  })

export async function logOutAtProvider(): Promise<void> {
  await clearLabel('session', () => location.assign('/sso/logout'))
  await router.push('/login') // only if the user comes Back
}
