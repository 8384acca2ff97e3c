import { clearLabel } from 'vue-lifetimes'
import { post } from './api'
import { leaveGuardedPage } from './router'
import { useUser } from './shared/session'

export async function logIn(name: string, remember: boolean): Promise<void> {
  const { replaced } = (await post('/login')) as { replaced: boolean }
  // This tab, or another, still shows the user whose cookie has just been replaced.
  if (replaced) await clearLabel('session', leaveGuardedPage)
  useUser().enter(name, remember)
}

export const logOut = (): Promise<void> =>
  clearLabel('session', () => post('/logout').finally(leaveGuardedPage))

/** Leaves for the identity provider. Nothing starts over, unless the user comes Back. */
export function logOutAtProvider(): Promise<void> {
  return clearLabel('session', async () => {
    await leaveGuardedPage()
    location.assign('/api/sso-logout')
  })
}
