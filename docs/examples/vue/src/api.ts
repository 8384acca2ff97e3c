import { useNotice } from './state/notice'
import { logOut, useSession } from './state/session'

const TIMEOUT_MS = 8000

interface ApiOptions {
  method?: string
  body?: object
  /** A run's signal, so that no answer for one user arrives when the next one is there. */
  signal: AbortSignal
}

/** Asks the backend. It rejects with a message that can be shown, and a 401 logs out. */
export async function api<T>(path: string, { method, body, signal }: ApiOptions): Promise<T> {
  const response = await fetch(`/api${path}`, {
    method,
    body: JSON.stringify(body),
    signal: AbortSignal.any([signal, AbortSignal.timeout(TIMEOUT_MS)]),
  }).catch(() => undefined)

  if (response?.status === 401 && useSession.peek()?.user.value) {
    useNotice().value = 'Your session has expired. Please log in again.'
    logOut().catch(() => {})
  }
  if (response?.status === 404) throw new Error('Your account has no such ticket.')
  if (!response?.ok) throw new Error('The server did not answer.')
  return response.json()
}
