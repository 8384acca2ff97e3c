const STORAGE_KEY = 'vue-lifetimes:channel'

/**
 * A name that no other page has, and that this one has again after a reload, since a separate
 * devtools window keeps its frame. It is stored only between two loads, because a duplicated
 * browser tab gets a copy of the session's storage.
 */
export function takeChannelName(): string {
  let name = `vue-lifetimes:${crypto.getRandomValues(new Uint32Array(4)).join('-')}`
  try {
    name = sessionStorage.getItem(STORAGE_KEY) ?? name
    const forget = (): void => sessionStorage.removeItem(STORAGE_KEY)
    forget()
    addEventListener('pageshow', forget)
    addEventListener('pagehide', () => sessionStorage.setItem(STORAGE_KEY, name))
  } catch {
    // A sandboxed page has no storage, and gets a new name on each load.
  }
  return name
}
