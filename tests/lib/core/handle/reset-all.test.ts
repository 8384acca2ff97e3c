import { expect, it } from 'vitest'
import { ref } from 'vue'
import { createRegistry, defineKeyed, defineShared, resetAll } from 'vue-lifetimes'
import { dehydrate, hydrate } from 'vue-lifetimes/ssr'
import { consume } from '../../../support/mount'

it('resets every scope but those of the labels and handles in except', () => {
  const [useTheme, useRow] = [defineShared(() => ref(0)), defineKeyed(() => ref(0))]
  const useDevice = defineShared(() => ref(0), { labels: ['device'] })
  const useForm = defineShared(() => ref(0))
  const refs = consume(() => [useTheme(), useDevice(), useRow(1), useForm.provide().value]).got
  const after = (options?) => {
    for (const it of refs) it.value = 1
    resetAll(options)
    return refs.map((it) => it.value)
  }
  expect(after()).toEqual([0, 0, 0, 0])
  expect(after({ except: ['device', useTheme] })).toEqual([1, 1, 0, 0])
  expect(after({ except: [useRow, useForm] })).toEqual([0, 0, 1, 1])
})

it("drops the server's state for scopes that have not started, but not for the exceptions", () => {
  const handles = ['user', 'theme'].map((name) => defineShared(() => ref(0), { name }))
  const [server, browser] = [createRegistry(), createRegistry()]
  for (const use of handles) server.run(use).value = 1
  hydrate(browser, dehydrate(server))
  browser.run(() => resetAll({ except: [handles[1]] }))
  expect(handles.map((use) => browser.run(use).value)).toEqual([0, 1])
})

it.each([
  [['device'], 'options is invalid'],
  [{ except: 'device' }, 'except is not a list'],
  [{ except: [() => {}] }, 'except[0] is not a label or a handle'],
])('refuses %j, and resets nothing', (options, cause) => {
  const { got } = consume(defineShared(() => ref(0)))
  got.value = 1
  expect(() => resetAll(options as never)).toThrow(`resetAll: ${cause}`)
  expect(got.value).toBe(1)
})
