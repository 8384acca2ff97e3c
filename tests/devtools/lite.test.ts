import './backend'
import { expect, it } from 'vitest'
import { ref } from 'vue'
import { defineShared, resetLabel } from 'vue-lifetimes/lite'
import { isDev } from '../support/env'
import { using } from '../support/mount'
import { inspect } from './inspect'

it.runIf(isDev)(
  'shows a lite scope with its state, consumers and resets, and acts on it',
  async () => {
    const use = defineShared(() => ({ count: ref(0) }), { name: 'counter', labels: ['session'] })
    const panel = await inspect()
    const remove = await panel.add(using(use, 'Toolbar'))
    resetLabel('session')
    await panel.edit('counter', ['count'], 3)
    const { state, consumers, resets } = await panel.details('counter')
    expect([state, consumers]).toEqual([{ count: 3 }, { component: '<Toolbar>' }])
    expect(Object.values(resets)).toEqual([expect.stringContaining('label "session"')])
    await panel.act('Reset', 'counter')
    expect(use.peek()!.count.value).toBe(0)
    await remove()
    expect((await panel.history())[0]).toContain('dispose counter · unused')
  },
)
