import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { chromium, type Browser } from 'playwright-core'

function findChromium() {
  const folders = process.env.PATH!.split(delimiter)
  const onPath = ['chromium', 'chromium-browser', 'google-chrome'].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  )
  const path = process.env.CHROMIUM ?? onPath.find((it) => existsSync(it))
  if (!path) throw new Error('Put Chromium on PATH, or its path in the CHROMIUM variable.')
  return path
}

export const launch = () => chromium.launch({ executablePath: findChromium() })

/** A page in a fresh profile that reaches loopback alone, with the app's warnings and errors. */
export async function newPage(
  browser: Browser,
  viewport = { width: 1100, height: 640 },
  options = {},
) {
  const context = await browser.newContext({
    viewport,
    ...options,
    permissions: ['clipboard-read', 'clipboard-write'],
  })
  await context.route(
    (url) => url.hostname !== '127.0.0.1',
    (route) => route.abort(),
  )
  const page = await context.newPage()
  const problems: string[] = []
  page.on('pageerror', (error) => problems.push(String(error)))
  page.on('console', (message) => {
    // The devtools client asks for a web font, which is refused above.
    const refused = message.text().includes('net::ERR_FAILED')
    if (['warning', 'error'].includes(message.type()) && !refused) problems.push(message.text())
  })
  return { page, problems }
}
