// A modal <dialog> makes the rest of the page inert, so the panel has to move into it.

/** A dialog that is removed, or whose content is replaced, fires no event. */
const POLL_MS = 200

const isModal = (node: unknown): node is HTMLDialogElement =>
  (node as Element | undefined)?.localName === 'dialog' && (node as Element).matches(':modal')

/** Calls back with the topmost modal dialog, or with none, when that may have changed. */
export function followModals(
  signal: AbortSignal,
  callback: (dialog: HTMLDialogElement | undefined) => void,
): void {
  let modals: HTMLDialogElement[] = []
  let poll: ReturnType<typeof setTimeout> | undefined

  function look(candidates: unknown[] = []): void {
    modals = [...new Set([...modals, ...candidates])].filter(isModal)
    callback(modals.at(-1))
    clearTimeout(poll)
    if (modals.length) poll = setTimeout(() => look(), POLL_MS)
  }

  const observer = new MutationObserver((records) => look(records.map((it) => it.target)))
  observer.observe(document, { subtree: true, attributeFilter: ['open'] })
  // The observer sees nothing in a shadow root, but a dialog takes the focus when it opens.
  document.addEventListener('focusin', (event) => look(event.composedPath().reverse()), { signal })
  signal.addEventListener('abort', () => {
    observer.disconnect()
    clearTimeout(poll)
  })
  look([...document.querySelectorAll('dialog')])
}
