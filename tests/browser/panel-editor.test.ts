import { expect, it } from 'vitest'
import { openTicket, press } from '../support/desk'
import { deskWithPanel } from '../support/desk-panel'

const openDesk = deskWithPanel()

async function openEditor() {
  const desk = await openDesk()
  const { chart } = desk
  return {
    ...desk,
    alert: () => expect.poll(() => chart.getByRole('alert').allInnerTexts()),
    choose: (name: string) => chart.getByRole('button', { name, exact: true }).click(),
    async edit(path: string) {
      await chart.getByTitle(`Edit ${path}`, { exact: true }).click()
      const field = chart.getByLabel(`${path}, as JSON`)
      await field.waitFor()
      return field
    },
  }
}

it('asks before it writes and stores another type', async () => {
  const { page, select, edit, alert, choose } = await openEditor()
  const stored = () => page.evaluate('JSON.stringify(localStorage)')
  await select('useTheme')
  const field = await edit('isDark')
  await field.fill('"midnight"')
  await field.press('Enter')
  await alert().toEqual(['isDark would be text instead of a boolean.'])
  await field.press('Enter')
  await alert().toEqual(['isDark would be text instead of a boolean.'])
  expect(await stored()).not.toContain('midnight')
  await choose('Change the type')
  await expect.poll(stored).toContain('midnight')
})

it('asks about a type deep in the value, and Cancel writes nothing', async () => {
  const { page, select, edit, alert, choose } = await openEditor()
  await select('useTickets')
  const field = await edit('tickets')
  await field.fill((await field.inputValue()).replace('101', '"one"'))
  await choose('Save')
  await alert().toEqual([expect.stringMatching(/tickets\.\d\.id would be text instead of a num/)])
  await choose('Cancel')
  await field.waitFor({ state: 'detached' })
  expect(await page.locator('.tickets').innerText()).toContain('#101')
})

it('lets the user choose when the value has changed meanwhile', async () => {
  const { page, select, edit, alert, choose } = await openEditor()
  await openTicket(page)
  const reply = page.getByLabel('Your reply')
  await select('useReply')
  const field = await edit('text')
  await field.fill('"mine"')
  await reply.fill('theirs')
  await alert().toEqual([expect.stringMatching(/while you were editing.*"theirs"/)])
  expect(await field.inputValue()).toBe('"mine"')
  await choose('Use the new value')
  expect(await field.inputValue()).toBe('"theirs"')
  await alert().toEqual([])

  // In one task, so that no poll comes between the change and the save.
  await field.fill('"mine"')
  await field.evaluate((node) => {
    const typed = parent.document.querySelector('textarea')
    typed.value = 'unseen'
    typed.dispatchEvent(new Event('input'))
    node.dispatchEvent(new KeyboardEvent('keydown', { key: 'Enter' }))
  })
  await alert().toEqual([expect.stringContaining('"unseen"')])
  expect(await reply.inputValue()).toBe('unseen')
  await choose('Overwrite')
  await expect.poll(() => reply.inputValue()).toBe('mine')
  await field.waitFor({ state: 'detached' })
})

it('says where the JSON is wrong, and Escape returns the focus step by step', async () => {
  const { page, chart, select, edit, alert, choose, hasFocus } = await openEditor()
  await select('useTickets')
  const field = await edit('tickets')
  await field.fill('[\n  1\n  2\n]')
  await choose('Save')
  await alert().toEqual(['Not JSON at line 3, column 3: expected a comma or ].'])
  expect(await field.evaluate((it: HTMLTextAreaElement) => it.selectionStart)).toBe(8)
  await page.keyboard.press('Tab')
  await page.keyboard.press('Escape')
  await hasFocus(chart.getByTitle('Edit tickets', { exact: true })).toBe(true)
  await page.keyboard.press('Escape')
  await hasFocus(chart.locator('.name', { hasText: 'useTickets' })).toBe(true)
})

it('edits any item of a long list, and keeps the text of one that goes', async () => {
  const { page, chart, select, edit, alert, choose } = await openEditor()
  let length = 30
  await page.route('**/api/tickets', (route) => {
    const json = Array.from({ length }, (_, id) => ({ id, subject: `No. ${id}`, isOpen: true }))
    return route.fulfill({ json })
  })
  const refresh = async (wanted: number) => {
    length = wanted
    await press(page, 'Refresh')
    await expect.poll(() => page.locator('.tickets li').count()).toBe(wanted)
  }
  const subjectOf = (index: number) =>
    expect.poll(() => page.locator('.tickets strong').nth(index).innerText())
  await refresh(30)
  await select('useTickets')
  const whole = await edit('tickets')
  await whole.fill((await whole.inputValue()).replace('No. 25', 'Edited'))
  await choose('Save')
  await subjectOf(25).toBe('Edited')

  await refresh(250)
  await chart.getByTitle('Edit tickets', { exact: true }).click()
  await choose('Next')
  await chart.getByLabel('Expand tickets.150').click()
  await (await edit('tickets.150.subject')).fill('"Far down"')
  await choose('Save')
  await subjectOf(150).toBe('Far down')

  const field = await edit('tickets.150.subject')
  await field.fill('"Unsaved"')
  await refresh(3)
  await alert().toEqual([expect.stringContaining('cannot be saved')])
  expect(await field.inputValue()).toBe('"Unsaved"')
})
