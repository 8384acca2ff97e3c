// A Nitro plugin. It gives each render a place for its registry, and says when the render is over.
import { requestStorage, type Request } from '../ssr/integration'

/** One handling of a request by Nitro, as its plugin and the app's see it. */
export interface Render extends Request {
  /** Whether Nitro is done with it. */
  isOver?: boolean
  /** Set by the app. */
  onOver?(): void
}

/** Where the app finds it in the event's context, on a runtime without `AsyncLocalStorage`. */
export const RENDER_KEY = 'vueLifetimesRender'

interface Event {
  context: Record<string, unknown>
}
type Handler = (event: Event) => unknown

interface NitroApp {
  /** Nitro 2's. */
  h3App?: { handler: Handler }
  /** Nitro 3's. */
  h3?: { handler: Handler }
  hooks?: { hook(name: 'render:before', listener: (context: { render: Handler }) => void): unknown }
}

export default function lifetimesPlugin({ h3App, h3, hooks }: NitroApp): void {
  const app = (h3App ?? h3)!
  // Islands are rendered here, and a server route must not inherit the page that fetches it.
  app.handler = Object.assign(asRender(app.handler.bind(app)), app.handler)
  // A cached page is rendered again after its response has ended.
  hooks?.hook('render:before', (context) => {
    context.render = asRender(context.render)
  })
}

const asRender =
  (handler: Handler): Handler =>
  async (event) => {
    const render: Render = {}
    const storage = requestStorage()
    event.context[RENDER_KEY] = render
    try {
      return await (storage ? storage.run(render, () => handler(event)) : handler(event))
    } finally {
      render.isOver = true
      render.onOver?.()
    }
  }
