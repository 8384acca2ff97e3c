// Single sign-on logs out by leaving the page. The scopes must not start over while the browser is
// on its way, and must when Back brings the page out of the back/forward cache.

/** A download, or a user who chooses to stay, fires `beforeunload` too. */
const MAX_LEAVING_MS = 10_000

/** Settles as `meanwhile` does, but not while the page is leaving. Resolves if it comes back. */
export async function awaitMeanwhile(meanwhile: () => unknown): Promise<unknown> {
  if (typeof document === 'undefined' || !globalThis.addEventListener) return meanwhile()
  const listening = new AbortController()
  const { signal } = listening
  let isLeaving = false
  let timer: ReturnType<typeof setTimeout> | undefined
  addEventListener('beforeunload', () => void (isLeaving = true), { signal })
  const back = new Promise((resolve) => {
    addEventListener('pageshow', ({ persisted }) => persisted && resolve(undefined), { signal })
  })
  try {
    return await Promise.race([meanwhile(), back])
  } finally {
    if (isLeaving) {
      await Promise.race([back, new Promise((stay) => (timer = setTimeout(stay, MAX_LEAVING_MS)))])
    }
    clearTimeout(timer)
    listening.abort()
  }
}
