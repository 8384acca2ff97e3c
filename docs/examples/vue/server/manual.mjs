// Starts the library's manual when a visitor first follows a link to /manual. Your app needs none.
import { createRequire } from 'node:module'
import { join } from 'node:path'

const DOCS = join(createRequire(import.meta.url).resolve('vue-lifetimes/package.json'), '../docs')

async function startSite() {
  const { createServer } = await import('vitepress')
  const site = await createServer(DOCS, { host: '127.0.0.1', port: 0 })
  return site.listen()
}

export function manual() {
  let site
  return {
    name: 'manual',
    configureServer({ middlewares }) {
      middlewares.use('/manual', async (request, response, next) => {
        try {
          const { resolvedUrls } = await (site ??= startSite())
          response.writeHead(302, { Location: resolvedUrls.local[0] + request.url.slice(1) }).end()
        } catch (error) {
          site = undefined
          next(error)
        }
      })
    },
    closeBundle: async () => (await site)?.close(),
  }
}
