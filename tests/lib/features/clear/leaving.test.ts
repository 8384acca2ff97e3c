// A logout that leaves for an identity provider.
import { expect, it, vi } from 'vitest'
import { ref } from 'vue'
import { clearLabel, defineShared } from 'vue-lifetimes'
import { sleep } from '../../../support/env'
import { consume } from '../../../support/mount'

const leave = () => void dispatchEvent(new Event('beforeunload'))
const comeBack = () => dispatchEvent(Object.assign(new Event('pageshow'), { persisted: true }))

function account() {
  const composable = vi.fn(() => ref('guest'))
  const { got } = consume(defineShared(composable, { labels: ['session'] }))
  got.value = 'Ada'
  return { got, composable }
}

it.each([leave, () => new Promise(leave)])(
  'starts nothing while the page leaves, and starts over on Back: %s',
  async (meanwhile) => {
    const { got, composable } = account()
    const done = clearLabel('session', meanwhile)
    await sleep(20)
    expect(composable).toHaveBeenCalledOnce()
    comeBack()
    await done
    expect(got.value).toBe('guest')
  },
)

it('starts over after ten seconds if the page stays', async () => {
  const { got, composable } = account()
  vi.useFakeTimers()
  const done = clearLabel('session', leave)
  await vi.advanceTimersByTimeAsync(9999)
  expect(composable).toHaveBeenCalledOnce()
  await vi.advanceTimersByTimeAsync(1)
  await done
  expect([got.value, vi.getTimerCount()]).toEqual(['guest', 0])
})
