// A page has one panel, however many apps it has.
import type { App } from 'vue'
import { PagePanel } from './page-panel'

const apps = new Set<App>()
let panel: PagePanel | undefined

/** Puts the panel's button in the page, until the last app that asked for it has unmounted. */
export function addPagePanel(app: App): void {
  apps.add(app)
  panel ??= new PagePanel()
}

export function releasePagePanel(app: App): void {
  if (!apps.delete(app) || apps.size) return
  panel?.remove()
  panel = undefined
}

/** For the inspector's action, which needs no option. */
export function openPagePanel(): void {
  panel ??= new PagePanel()
  panel.setOpen(true)
}
