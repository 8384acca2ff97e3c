import { flushPromises, mount } from '@vue/test-utils'
import { createPinia } from 'pinia'
import { describe, expect, it, vi } from 'vitest'
import { nextTick } from 'vue'
import { deferred } from '../support/env'
import { consume, mountApp, using } from '../support/mount'
import { load } from './load'

async function click(text: string) {
  ;[...document.querySelectorAll('button')].find((it) => it.textContent === text)!.click()
  await nextTick()
}
const paragraphs = () => [...document.querySelectorAll('p')].map((it) => it.textContent)

it("the README's example adds, and logs out", async () => {
  mountApp((await load('README.md/App.vue')).default)
  await click('Add tea')
  expect(paragraphs()).toEqual(['Total: 3'])
  const fetch = vi.spyOn(globalThis, 'fetch').mockResolvedValueOnce(new Response())
  await click('Log out')
  await flushPromises()
  expect(paragraphs()).toEqual(['Total: 0'])
  expect(fetch).toHaveBeenCalledOnce()
})

it('the five-minute page shares, resets and ends', async () => {
  const App = (await load('docs/getting-started.md/App.vue')).default
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] })
  mountApp(App)
  vi.advanceTimersByTime(2000)
  await click('Add')
  expect(paragraphs()).toEqual(['2 s', '2 s', '2 s'])
  await click('Reset')
  expect(paragraphs()).toEqual(['0 s', '0 s', '0 s'])
  await click('Remove all')
  expect(vi.getTimerCount()).toBe(0)
})

it('the Options API page counts', async () => {
  const wrapper = mount((await load('docs/options-api.md/CounterButton.vue')).default)
  await wrapper.trigger('click')
  expect(wrapper.text()).toBe('1 doubled is 2')
  wrapper.unmount()
})

it('stores that use each other work as the moving page has them', async () => {
  const { useCart } = await load('docs/moving.md/stores.ts')
  mountApp(using(useCart), createPinia())
  useCart().items.value.push('tea')
  expect(useCart().user.itemCount()).toBe(1)
})

describe('the pages on resets', () => {
  it('cascades', async () => {
    const [{ useCart }, { useUser }] = [
      await load('docs/cascades.md/cart.ts'),
      await load('docs/cascades.md/session.ts'),
    ]
    const { items } = consume(useCart).got
    items.value.push('tea')
    useUser.reset()
    expect(items.value).toEqual([])
  })

  it("submits the new run's values, and hears the new run's events", async () => {
    const { useProfileForm, useSubmit, useEvents, onPing } = await load(
      'docs/after-a-reset.md/derived.ts',
    )
    const [save, heard] = [vi.fn(), vi.fn()]
    const submit = consume(() => (onPing(heard), useSubmit(save))).got
    for (const name of ['old', 'new']) {
      useProfileForm().setFieldValue('name', name)
      await submit.value()
      useEvents().target.dispatchEvent(new Event('ping'))
      for (const use of [useProfileForm, useEvents]) use.reset()
    }
    expect([save.mock.calls.map(([it]) => it.name), heard.mock.calls.length]).toEqual([
      ['old', 'new'],
      2,
    ])
  })

  it('stops listening when the component has gone', async () => {
    const { useEvents, onPing } = await load('docs/after-a-reset.md/derived.ts')
    const heard = vi.fn()
    const events = consume(useEvents).got
    consume(() => onPing(heard)).unmount()
    events.target.dispatchEvent(new Event('ping'))
    expect(heard).not.toHaveBeenCalled()
  })

  it("keeps a component's late response out", async () => {
    const { useAccount, loadEmail } = await load('docs/after-a-reset.md/account.ts')
    const [{ email }, response] = [consume(useAccount).got, deferred()]
    const loading = loadEmail(() => response.promise)
    useAccount.reset()
    response.resolve('old')
    await loading
    expect(email.value).toBe('')
    await loadEmail(async () => 'new')
    expect(email.value).toBe('new')
  })

  it('starts from the same nested defaults', async () => {
    const { useFilter } = await load('docs/after-a-reset.md/filter.ts')
    const { filter } = consume(() => useFilter({ page: 1, tags: ['tea'] })).got
    filter.tags.push('cake')
    useFilter.reset()
    expect(filter.tags).toEqual(['tea'])
  })

  it('starts from the same defaults, and ends the effects of its functions', async () => {
    const { useFilter } = await load('docs/after-a-reset.md/filter.ts')
    const [{ filter, onChange }, changed] = [consume(() => useFilter({ page: 1 })).got, vi.fn()]
    consume(() => onChange(changed)).unmount()
    filter.page = 2
    await flushPromises()
    useFilter.reset()
    expect(filter.page).toBe(1)
    filter.page = 3
    await flushPromises()
    expect(changed).toHaveBeenCalledOnce()
  })
})

describe('the page on starting late and ending well', () => {
  it('loads no user without an id', async () => {
    const wrapper = mount((await load('docs/waiting.md/UserCard.vue')).default)
    expect(wrapper.text()).toBe('Nobody is selected')
    await wrapper.setProps({ id: 7 })
    expect(wrapper.text()).toBe('User 7')
    wrapper.unmount()
  })

  it('closes a socket that opens late', async () => {
    const [{ defineFeed }, opening, close] = [
      await load('docs/waiting.md/feed.ts'),
      deferred(),
      vi.fn(),
    ]
    consume(defineFeed(() => opening.promise)).unmount()
    opening.resolve({ close })
    await flushPromises()
    expect(close).toHaveBeenCalledOnce()
  })

  it('joins a room only once it has been left', async () => {
    const [{ defineRoom }, leaving, join] = [
      await load('docs/waiting.md/room.ts'),
      deferred(),
      vi.fn(async () => {}),
    ]
    const useRoom = defineRoom({ join, leave: () => leaving.promise })
    const first = consume(() => useRoom('tea'))
    await flushPromises()
    first.unmount()
    consume(() => useRoom('tea'))
    await flushPromises()
    expect(join).toHaveBeenCalledOnce()
    leaving.resolve()
    await flushPromises()
    expect(join).toHaveBeenCalledTimes(2)
  })
})
