/** Devtools hold a send back until 120 ms pass without another, so ours must be further apart. */
export const REFRESH_INTERVAL = 250
const ATTEMPTS = 3

/**
 * Sends one pane again when its content has changed. Another inspector's send can take the place
 * of ours in devtools' shared delay, so a send is repeated until devtools ask for the content.
 */
export class Refresher {
  private shown: string | undefined
  private attempted: string | undefined
  private attemptsLeft = 0

  constructor(private readonly send: () => void) {}

  /** Devtools have asked for the pane, and were given content with this fingerprint. */
  delivered(content: string): void {
    this.shown = content
    this.attempted = undefined
  }

  check(content: () => string): void {
    // Nobody has looked at the pane yet.
    if (this.shown === undefined) return
    const current = content()
    if (current === this.shown) return
    if (current !== this.attempted) this.attemptsLeft = ATTEMPTS
    this.attempted = current
    if (this.attemptsLeft-- > 0) this.send()
  }
}
