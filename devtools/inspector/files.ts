// The clipboard and files, as the page reaches them.

export async function copyText(text: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text)
  } catch {
    // Browsers refuse while the focus is in the panel of the browser extension.
    console.info('[vue-lifetimes] devtools: the clipboard is out of reach. The state is:\n%s', text)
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
