import type { ScopeInfo } from '../lib/index'

/** Where a handle was defined, as `file:line:column`. A browser's stack frame gives the file alone. */
function sourceOf({ source }: ScopeInfo): string | undefined {
  const place = source?.replace(/^\s*at (.*\()?|^.*?@(?=\w+:\/\/)|\)$/g, '')
  if (!place || !/^https?:/.test(place)) return place?.replace(/^file:\/\//, '')
  // Its line is one of the compiled file.
  const path = decodeURI(new URL(place.replace(/:\d+:\d+$/, '')).pathname)
  return path.includes('/@fs/') ? path.split('/@fs')[1] : path.slice(devServerBase().length)
}

/** Such as `cart.ts:12`. */
export const shortSource = (scope: ScopeInfo): string | undefined =>
  sourceOf(scope)
    ?.replace(/.*[/\\]/, '')
    .replace(/(:\d+):\d+$/, '$1')

function devServerBase(): string {
  const client = document.querySelector<HTMLScriptElement>('script[src$="/@vite/client"]')
  return client ? new URL(client.src).pathname.replace(/@vite\/client$/, '') : '/'
}

/** Asks Vite's development server to open the handle's definition. */
export async function openInEditor(scope: ScopeInfo): Promise<void> {
  const file = sourceOf(scope)
  if (file) await fetch(`${devServerBase()}__open-in-editor?file=${encodeURIComponent(file)}`)
}
