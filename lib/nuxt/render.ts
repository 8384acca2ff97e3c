import type { Request } from '../ssr/integration'

/** One handling of a request by Nitro, as its plugin and the app's see it. */
export interface Render extends Request {
  /** Whether Nitro is done with it. */
  isOver?: boolean
  /** Set by the app. */
  onOver?(): void
}

/** Where the app finds it in the event's context, on a runtime without `AsyncLocalStorage`. */
export const RENDER_KEY = 'vueLifetimesRender'
