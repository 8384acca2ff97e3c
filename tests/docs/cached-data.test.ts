import { flushPromises, mount } from '@vue/test-utils'
import { afterEach, beforeEach, expect, it, vi } from 'vitest'
import { load } from './load'

const { useProduct } = await load('docs/recipes/cached-data.md/product.ts')
const { rename } = await load('docs/recipes/cached-data.md/save.ts')
const ProductPage = (await load('docs/recipes/cached-data.md/ProductPage.vue')).default

let page, names, isDown, loads
beforeEach(async () => {
  ;[names, isDown, loads] = [{ 1: 'Tea', 2: 'Cake' }, false, 0]
  vi.stubGlobal('fetch', async (url: string, { body }) => {
    const id = url.at(-1)!
    if (body) names[id] = body
    else loads++
    return Response.json({ name: names[id] }, { status: isDown ? 503 : 200 })
  })
  page = mount(ProductPage, { props: { id: 1 } })
})
afterEach(() => {
  page.unmount()
  useProduct.dispose()
  vi.unstubAllGlobals()
})

const shows = (text: string) => expect.poll(() => page.text().replaceAll('\n', '')).toBe(text)

it('loads each product once', async () => {
  await shows('TeaRefresh')
  await page.setProps({ id: 2 })
  expect(page.text()).toBe('Loading…')
  await shows('CakeRefresh')
  await page.setProps({ id: 1 })
  expect(page.text()).toContain('Tea')
  expect(loads).toBe(2)
})

it('keeps the old product through a refresh that fails, and tries again', async () => {
  await shows('TeaRefresh')
  isDown = true
  await page.get('button').trigger('click')
  await shows('TeaThe server answered 503.Try again')
  ;[isDown, names[1]] = [false, 'Green tea']
  await page.get('button').trigger('click')
  await shows('Green teaRefresh')
})

it('after a change, loads a shown product again and drops an unused one', async () => {
  await page.setProps({ id: 2 })
  await rename(2, 'Scone')
  await shows('SconeRefresh')
  await rename(1, 'Coffee')
  await flushPromises()
  expect(useProduct.keys()).toEqual([2])
})
