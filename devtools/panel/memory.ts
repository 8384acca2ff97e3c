const STORAGE_KEY = 'vue-lifetimes-devtools'
const DEFAULT_HEIGHT = 400

/** What the panel remembers from one load of the page to the next. */
export interface Memory {
  isOpen: boolean
  height: number
}

export function recall(): Memory {
  try {
    const { isOpen, height } = JSON.parse(localStorage.getItem(STORAGE_KEY)!) as Memory
    return { isOpen: isOpen === true, height: Number.isFinite(height) ? height : DEFAULT_HEIGHT }
  } catch {
    return { isOpen: false, height: DEFAULT_HEIGHT }
  }
}

export function remember(memory: Memory): void {
  try {
    localStorage.setItem(STORAGE_KEY, JSON.stringify(memory))
  } catch {
    // Without a storage, the panel starts closed.
  }
}
