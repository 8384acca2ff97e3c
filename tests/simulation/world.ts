// All that is outside a page: the server, the network, and the record of what happened.
import type { Network } from './network'

const NAMES = ['Ada', 'Bob', 'Cy', 'Dee', 'Eve', 'Flo', 'Gus', 'Hal', 'Ida', 'Jo']
export const GUEST = 'guest'

/** An error that the app throws on purpose. */
export class Refusal extends Error {}

function isExpected(error: unknown): boolean {
  if (error instanceof AggregateError) return error.errors.every(isExpected)
  if (error instanceof Refusal || (error as Error)?.name === 'AbortError') return true
  // For whoever awaits a scope that has ended, or calls a function of a blank view.
  return /was cleared before its result came|is starting over after a logout/.test(String(error))
}

/** The users whom a value names, such as `<Ada>`. */
export const usersIn = (value: unknown): string[] => String(value).match(/<\w+>/g) ?? []

export class World {
  /** Whom the cookie names. Nobody logs in twice, so a name stands for one session. */
  user = '<Ada>'
  isExpired = false
  readonly story: string[] = []
  readonly faults: string[] = []
  private logins = 1

  constructor(readonly scheduler: Network) {}

  tell(line: string) {
    this.story.push(line)
  }

  note(line: string) {
    this.tell(`    ${line}`)
  }

  fault(line: string) {
    if (this.faults.includes(line)) return
    this.faults.push(line)
    this.tell(`  ✗ ${line}`)
  }

  /** Takes an error that reached the app. */
  caught(error: unknown) {
    if (isExpected(error)) return
    const [, place = ''] = (error as Error)?.stack?.split('\n') ?? []
    this.fault(`Unexpected error: ${error} ${place.trim()}`)
  }

  logIn() {
    const round = Math.floor(this.logins / NAMES.length) || ''
    this.user = `<${NAMES[this.logins++ % NAMES.length]}${round}>`
    this.isExpired = false
  }

  logOut() {
    this.user = GUEST
    this.isExpired = false
  }

  /** Resolves when the scheduler says so, unless it is aborted first. */
  delay(what: string, signal?: AbortSignal) {
    return new Promise<void>((resolve, reject) => {
      signal?.addEventListener('abort', () => reject(signal.reason))
      this.scheduler.schedule(Promise.resolve(), what).then(() => {
        this.note(`${what} arrives`)
        resolve()
      })
    })
  }
}
