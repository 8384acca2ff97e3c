// A cleared scope that restarts without a call gets the old user's arguments again.
import { afterEach, beforeEach, expect, it, vi } from 'vitest'
import { ref } from 'vue'
import { clearLabel, defineKeyed, defineShared } from 'vue-lifetimes'
import * as lite from 'vue-lifetimes/lite'
import { createTestRegistry } from 'vue-lifetimes/testing'
import { sleep } from '../../../support/env'
import { consume } from '../../../support/mount'

const labels = ['session']
const kept = { labels, destroy: false }
const orders = (user: string) => ({ user: ref(user) })
let registry
beforeEach(() => void (registry = createTestRegistry()))
afterEach(() => registry.dispose())

async function readFromEndedRun(useOrders) {
  const usePage = defineShared(
    async () => {
      const { user } = useOrders('Ada')
      await sleep(5)
      return { user: user.value }
    },
    { labels },
  )
  await clearLabel('session', usePage.acquire().release)
  await sleep(20)
}

it("an ended run's read does not restart a kept scope", async () => {
  const composable = vi.fn(orders)
  const useOrders = defineShared(composable, kept)
  await readFromEndedRun(useOrders)
  useOrders('Bob')
  expect(composable.mock.calls).toEqual([['Ada'], ['Bob']])
})

it('nor a lite scope', async () => {
  const composable = vi.fn(orders)
  const useOrders = lite.defineShared(composable, kept)
  await readFromEndedRun(useOrders)
  useOrders('Bob')
  expect(composable.mock.calls).toEqual([['Ada'], ['Bob']])
})

it('a key keeps the users apart, though the old page outlasts the logout', async () => {
  const useOrders = defineKeyed(orders, kept)
  const page = consume(() => useOrders('Ada'))
  await clearLabel('session')
  page.unmount()
  expect(useOrders('Bob').user.value).toBe('Bob')
})

it("a call with other arguments does not end the next user's run", async () => {
  const useAuth = defineShared((options: object) => ({ options, user: ref('') }), kept)
  const auth = useAuth({ api: '/api' })
  await clearLabel('session')
  auth.user.value = 'Bob'
  expect(useAuth({ required: true }).user.value).toBe('Bob')
})
