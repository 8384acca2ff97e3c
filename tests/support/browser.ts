import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { chromium, type Browser } from 'playwright-core'

function find(variable: string, names: string[]) {
  const folders = process.env.PATH!.split(delimiter)
  const onPath = names.flatMap((name) => folders.map((folder) => join(folder, name)))
  const path = process.env[variable] ?? onPath.find((it) => existsSync(it))
  if (!path) throw new Error(`Put ${names[0]} on PATH, or its path in the ${variable} variable.`)
  return path
}

const findChromium = () => find('CHROMIUM', ['chromium', 'chromium-browser', 'google-chrome'])

// Routing requests through Playwright would do the same, but slows each one and turns the cache off.
const LOOPBACK_ONLY = [
  '--no-proxy-server',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
]

export const launch = () => chromium.launch({ executablePath: findChromium(), args: LOOPBACK_ONLY })

/** Puppeteer also drives Firefox, and leaves the back/forward cache on. No host name resolves. */
export async function launchForTabs(browser: 'chrome' | 'firefox') {
  const { launch } = await import('puppeteer-core')
  if (browser === 'firefox') {
    return launch({
      browser,
      executablePath: find('FIREFOX', ['firefox-esr', 'firefox']),
      extraPrefsFirefox: { 'network.dns.disabled': true, 'network.proxy.type': 0 },
    })
  }
  return launch({
    executablePath: findChromium(),
    args: [
      // As Playwright does: a container seldom allows the sandbox.
      '--no-sandbox',
      ...LOOPBACK_ONLY,
    ],
  })
}

/** A page in a fresh profile, with the app's warnings and errors. */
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
  const page = await context.newPage()
  const problems: string[] = []
  page.on('pageerror', (error) => problems.push(String(error)))
  page.on('console', (message) => {
    // The devtools client asks for a web font, and a test may abort a request.
    const refused = /net::ERR_(NAME_NOT_RESOLVED|FAILED)/.test(message.text())
    // Chromium asks for one by itself, if a page names none.
    const isIcon = message.location().url.endsWith('/favicon.ico')
    if (['warning', 'error'].includes(message.type()) && !refused && !isIcon) {
      problems.push(message.text())
    }
  })
  return { page, problems }
}
