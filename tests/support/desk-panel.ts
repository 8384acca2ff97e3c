import type { Browser, Page } from 'playwright-core'
import { afterAll, afterEach, beforeAll, expect } from 'vitest'
import { launch, newPage } from './browser'
import { logIn } from './desk'
import { pagePanel } from './panel'
import { EXAMPLE, serve } from './vite'

/** Serves the example for a file's tests. The result opens Ada's list, with the panel open. */
export function deskWithPanel() {
  let server: Awaited<ReturnType<typeof serve>>
  let browser: Browser
  let opened: { page: Page; problems: string[] } | undefined
  beforeAll(async () => {
    ;[server, browser] = await Promise.all([serve(EXAMPLE), launch()])
  })
  afterEach(async () => {
    await opened?.page.context().close()
    expect(opened?.problems ?? []).toEqual([])
  })
  afterAll(() => Promise.all([browser.close(), server.close()]))

  return async () => {
    const { page } = (opened = await newPage(browser, { width: 1400, height: 900 }))
    await page.goto(server.url)
    await logIn(page)
    const { button, section, chart } = pagePanel(page)
    await button.click()
    const select = async (name: string) => {
      await chart.locator('.name', { hasText: name }).first().click()
      await chart.locator('h3', { hasText: name }).waitFor()
    }
    const hasFocus = (it) => expect.poll(() => it.evaluate((node) => node.matches(':focus')))
    return { page, section, chart, select, hasFocus }
  }
}
