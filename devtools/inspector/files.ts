// The clipboard and files, as the page reaches them.

// Browsers refuse the clipboard while the focus is in the panel of the browser extension.
const REFUSED = 'the browser refused the clipboard, because the page has no focus.'
const EMULATE =
  'or turn on "Emulate a focused page" in the Rendering drawer of the browser\'s tools'

export async function copyText(text: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text)
  } catch {
    const fix = `Copy it from here, use "Save state to a file", ${EMULATE}`
    console.warn(`[vue-lifetimes] devtools: ${REFUSED} ${fix}. The state is:\n%s`, text)
  }
}

/** Gives nothing, and says what to do, if the browser refuses. */
export async function pasteText(): Promise<string | undefined> {
  try {
    return await navigator.clipboard.readText()
  } catch {
    console.warn(`[vue-lifetimes] devtools: ${REFUSED} Use "Load state from a file", ${EMULATE}.`)
  }
}

export function saveFile(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: 'application/json' }))
  Object.assign(document.createElement('a'), { href, download: name }).click()
  // Once the browser has surely begun to read it.
  setTimeout(() => URL.revokeObjectURL(href), 60_000)
}

/** The text of the file that the user picks, or `undefined` if they pick none. */
export function pickFile(): Promise<string | undefined> {
  const input = Object.assign(document.createElement('input'), { type: 'file', accept: '.json' })
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => resolve(input.files?.[0]?.text())
    input.click()
  })
}
