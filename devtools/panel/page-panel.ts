import { tabHtml } from '../tab/html'
import { recall, remember } from './memory'
import { followModals } from './modal'
import { STYLE } from './style'
import { trusted } from './trusted'

const MIN_HEIGHT = 160
/** What stays free above the panel, for its button. */
const HEADROOM = 56
const KEY_STEPS: Record<string, number> = { ArrowUp: 40, ArrowDown: -40 }

const MARKUP = `
<div id="layer">
<button type="button" aria-label="Scope chart" title="Scope chart" aria-controls="panel">
  <svg viewBox="0 0 24 24" aria-hidden="true">
    <path class="bars" d="M3 5h12M9 12h12M6 19h7"/><path class="cross" d="M6 6l12 12M18 6L6 18"/>
  </svg>
</button>
<section id="panel" aria-label="Lifetimes devtools">
  <div role="separator" tabindex="0" aria-label="Height of the panel" aria-valuemin="${MIN_HEIGHT}"></div>
  <iframe title="Scope chart"></iframe>
</section>
<div id="room"></div>
</div>`

/** In Vue DevTools the chart is told its theme. Here it follows the system's. */
const OWN_THEME = '<style>:root { color-scheme: light dark }</style>'

/** A button, and the chart in a frame. A shadow root keeps the app's styles and theirs apart. */
export class PagePanel {
  private readonly host = document.createElement('vue-lifetimes-panel')
  private readonly memory = recall()
  private readonly listening = new AbortController()
  private readonly layer: HTMLElement
  private readonly button: HTMLElement
  private readonly section: HTMLElement
  private readonly grip: HTMLElement
  /** Lengthens the page, so that its end can be scrolled out from under the panel. */
  private readonly room: HTMLElement
  private readonly frame: HTMLIFrameElement

  constructor() {
    const root = this.host.attachShadow({ mode: 'open' })
    root.innerHTML = trusted(`<style>${STYLE}</style>${MARKUP}`)
    this.layer = root.querySelector('#layer')!
    this.button = root.querySelector('button')!
    this.section = root.querySelector('section')!
    this.grip = root.querySelector('[role=separator]')!
    this.room = root.querySelector('#room')!
    this.frame = root.querySelector('iframe')!

    this.button.onclick = () => this.setOpen(!this.memory.isOpen)
    const closeOnEscape = (event: Event): void => this.closeOnEscape(event as KeyboardEvent)
    root.addEventListener('keydown', closeOnEscape)
    this.frame.onload = () => this.frame.contentWindow?.addEventListener('keydown', closeOnEscape)
    this.makeResizable()
    this.render()
    // A dialog may take a click outside its box as a wish to close it.
    for (const type of ['pointerdown', 'mousedown', 'click']) {
      root.addEventListener(type, (event) => event.stopPropagation())
    }
    followModals(this.listening.signal, (dialog) => this.moveInto(dialog))
  }

  private moveInto(dialog: HTMLDialogElement | undefined): void {
    const { host, layer } = this
    // Beside the body, which an app may lay out as a grid, transform or mount on.
    const parent = dialog ?? document.documentElement
    if (host.parentNode === parent) return
    parent.append(host)
    // As a popover, it is out of reach of the dialog's transform and overflow.
    layer.popover = dialog ? 'manual' : null
    if (dialog) layer.showPopover?.()
  }

  setOpen(isOpen: boolean): void {
    this.memory.isOpen = isOpen
    remember(this.memory)
    this.render()
  }

  remove(): void {
    this.listening.abort()
    this.host.remove()
  }

  /** The chart takes the key first, if it has an edit or a selection to drop. */
  private closeOnEscape(event: KeyboardEvent): void {
    if (event.key !== 'Escape' || !this.memory.isOpen) return
    // It would close a dialog too.
    event.preventDefault()
    this.setOpen(false)
    this.button.focus()
  }

  private makeResizable(): void {
    const { grip, section } = this
    grip.onpointerdown = (event) => {
      event.preventDefault()
      grip.setPointerCapture(event.pointerId)
    }
    grip.onpointermove = ({ pointerId, clientY }) => {
      if (grip.hasPointerCapture(pointerId)) this.resize(innerHeight - clientY)
    }
    grip.onkeydown = (event) => {
      const step = KEY_STEPS[event.key]
      if (!step) return
      event.preventDefault()
      this.resize(section.offsetHeight + step)
    }
  }

  private resize(height: number): void {
    this.memory.height = Math.round(Math.max(MIN_HEIGHT, Math.min(height, innerHeight - HEADROOM)))
    remember(this.memory)
    this.render()
  }

  private render(): void {
    const { button, section, grip, room, frame } = this
    const { isOpen, height } = this.memory
    button.setAttribute('aria-expanded', String(isOpen))
    section.hidden = room.hidden = !isOpen
    for (const { style } of [button, section, room]) style.setProperty('--height', `${height}px`)
    grip.setAttribute('aria-valuenow', String(height))
    grip.setAttribute('aria-valuemax', String(Math.max(height, innerHeight - HEADROOM)))
    if (isOpen && !frame.srcdoc) frame.srcdoc = trusted(tabHtml + OWN_THEME)
  }
}
