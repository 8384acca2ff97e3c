import { flushPromises, mount } from '@vue/test-utils'
import { afterEach, expect, it, vi } from 'vitest'
import { h } from 'vue'
import { clearLabel, LabelBoundary } from 'vue-lifetimes/lite'
import { load } from './load'

const { upload, useUploads } = await load('docs/lifetimes.md/upload.ts')

afterEach(() => vi.unstubAllGlobals())

function mountUploads() {
  const Page = {
    setup() {
      const { sent } = useUploads()
      return () => h('p', sent.value.join())
    },
  }
  return mount(() =>
    h(
      'div',
      h(LabelBoundary, { label: 'session' }, () => h(Page)),
    ),
  )
}

/** Returns what makes the server answer. */
function startUpload() {
  let answer
  vi.stubGlobal('fetch', () => new Promise((resolve) => (answer = resolve)))
  const done = upload(new File([], 'ada.pdf'))
  return () => (answer(new Response()), done.then(flushPromises))
}

it("the lease's upload outlasts its page", async () => {
  const first = mountUploads()
  const finish = startUpload()
  first.unmount()
  const second = mountUploads()
  await finish()
  expect(second.text()).toBe('ada.pdf')
  second.unmount()
  expect(useUploads.active).toBe(false)
})

it("the lease's upload does not reach the next user", async () => {
  const app = mountUploads()
  const finish = startUpload()
  await clearLabel('session')
  await finish()
  expect([app.text(), useUploads().sent.value]).toEqual(['', []])
  app.unmount()
})
