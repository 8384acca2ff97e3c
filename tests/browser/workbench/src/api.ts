import { clearLabel } from 'vue-lifetimes'
import { leaveGuardedPage } from './router'
import { useUser } from './shared/session'

export async function api<T>(path: string, init?: RequestInit): Promise<T> {
  const response = await fetch(`/api${path}`, init)
  // The session has expired. Nobody has to be told, and nothing else will ask again.
  if (response.status === 401 && useUser.peek()?.name.value) {
    void clearLabel('session', leaveGuardedPage)
  }
  if (!response.ok) throw new Error(`${path} answered ${response.status}`)
  return response.json()
}

export const post = (path: string): Promise<unknown> => api(path, { method: 'POST' })
