import './backend'
import { flushPromises } from '@vue/test-utils'
import { describe, expect, it } from 'vitest'
import { h, nextTick, ref } from 'vue'
import * as full from 'vue-lifetimes'
import * as lite from 'vue-lifetimes/lite'
import { nameHandle } from '../../lib/vite/runtime'
import { isDev } from '../support/env'
import { using } from '../support/mount'
import { inspect } from './inspect'

const labelsOf = (list) => list.map((it) => it.label)

describe.runIf(isDev).each([
  ['full', full],
  ['lite', lite as unknown as typeof full],
])(
  'with the %s entry, the inspector',
  (_, { clearLabel, defineKeyed, defineShared, LabelBoundary }) => {
    it('groups keys under their handle, by the name that the Vite plugin gives it', async () => {
      const use = nameHandle(
        defineKeyed((id: number) => ({ id: ref(id) })),
        'useUser',
        '/src/user.ts:1:1',
      )
      const panel = await inspect()
      await panel.add(using(() => [use(1), use(2)]))
      const handle = await panel.node('useUser')
      expect(labelsOf(handle.tags)).toEqual(['2 keys'])
      expect(labelsOf(handle.children)).toEqual(['useUser(1)', 'useUser(2)'])
      expect((await panel.details('useUser(2)')).state).toEqual({ id: 2 })
    })

    it('shows the component as the holder of a getter key, also after a move', async () => {
      const [use, id] = [defineKeyed((id: number) => ref(id), { name: 'user' }), ref(1)]
      const panel = await inspect()
      await panel.add(using(() => use(() => id.value), 'Profile'))
      expect((await panel.details('user(1)')).consumers).toEqual({ component: '<Profile>' })
      id.value = 2
      await nextTick()
      expect((await panel.details('user(2)')).consumers).toEqual({ component: '<Profile>' })
      expect(await panel.node('user(1)')).toBeUndefined()
    })

    it('marks an async scope as pending until it has a result', async () => {
      let answer!: (result: object) => void
      const use = defineShared(() => new Promise((resolve) => (answer = resolve)), {
        name: 'report',
      })
      const panel = await inspect()
      await panel.add(using(use))
      expect(labelsOf((await panel.node('report')).tags)).toContain('pending')
      expect((await panel.details('report')).consumers).toEqual({ component: '<User>' })
      answer({ total: ref(3) })
      await flushPromises()
      expect(labelsOf((await panel.node('report')).tags)).not.toContain('pending')
      expect((await panel.details('report')).state).toEqual({ total: 3 })
    })

    it('shows a logout, and where it was called', async () => {
      const options = { labels: ['session'] }
      const useUser = defineShared(() => ({ name: ref('guest') }), { ...options, name: 'user' })
      const useOrders = defineKeyed((id: number) => ref(id), { ...options, name: 'orders' })
      const [panel, id] = [await inspect(), ref(1)]
      const Page = using(() => useOrders(id.value))
      await panel.add(using(useUser, 'Header'))
      await panel.add({ render: () => h(LabelBoundary, { label: 'session' }, () => h(Page)) })
      useUser.peek()!.name.value = 'Ada'
      await clearLabel('session', () => id.value++)
      const { state, resets } = await panel.details('user')
      expect(state).toEqual({ name: 'guest' })
      expect(Object.values(resets)).toEqual([
        expect.stringMatching(/label "session".*both-entries\.test\.ts/),
      ])
      expect(await panel.history()).toContainEqual(expect.stringContaining('dispose orders(1)'))
      expect(labelsOf((await panel.node('orders')).children)).toEqual(['orders(2)'])
    })
  },
)
