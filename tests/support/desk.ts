// Steps in the example, as a visitor takes them.
import type { Page } from 'playwright-core'

/** Clicks each button or link in turn, by its whole name. */
export async function press(page: Page, ...names: string[]) {
  for (const name of names) {
    const options = { name, exact: true }
    await page.getByRole('button', options).or(page.getByRole('link', options)).click()
  }
}

export const arriveAt = (page: Page, title: string) =>
  page.getByRole('heading', { name: title, level: 1 }).waitFor()

/** Ends on the list, once it has loaded. */
export async function logIn(page: Page, name: 'Ada' | 'Bob' = 'Ada') {
  await press(page, `Log in as ${name}`)
  await page.locator('.tickets').waitFor()
}

export async function logOut(page: Page) {
  await press(page, 'Log out')
  await arriveAt(page, 'Welcome to the help desk')
}

/** From the list. Ada's open tickets are 101 and 102, and Bob's is 201. */
export async function openTicket(page: Page, id = 101) {
  await page.getByRole('link', { name: `#${id}` }).click()
  await page.locator('.live').waitFor()
}
