import type { ScopeInfo } from '../lib/index'

/** Where a handle was defined, as `file:line:column`. A browser's stack frame gives the file alone. */
function sourceOf({ source }: ScopeInfo): string | undefined {
  const place = source?.replace(/^\s*at (.*\()?|^.*?@(?=\w+:\/\/)|\)$/g, '')
  if (!place || !/^https?:/.test(place)) return place?.replace(/^file:\/\//, '')
  // Its line is one of the compiled file.
  const path = decodeURI(new URL(place.replace(/:\d+:\d+$/, '')).pathname)
  return path.includes('/@fs/')
    ? path.split('/@fs')[1]
    : path.slice(devServerBase().pathname.length)
}

/** Such as `cart.ts:12`. */
export const shortSource = (scope: ScopeInfo): string | undefined =>
  sourceOf(scope)
    ?.replace(/.*[/\\]/, '')
    .replace(/(:\d+):\d+$/, '$1')

/** A backend may serve the page, and Vite only its scripts. */
function devServerBase(): URL {
  const client = document.querySelector<HTMLScriptElement>('script[src$="/@vite/client"]')
  return client ? new URL('..', client.src) : new URL('/', location.href)
}

/** Asks Vite's development server to open the handle's definition. */
export async function openInEditor(scope: ScopeInfo): Promise<void> {
  const file = sourceOf(scope)
  if (!file) return
  const base = devServerBase()
  const path = `${base.pathname}__open-in-editor?file=${encodeURIComponent(file)}`
  // Vite need not allow the page's origin, and its answer is not read.
  await (base.origin === location.origin
    ? fetch(path)
    : fetch(base.origin + path, { mode: 'no-cors' }))
}
