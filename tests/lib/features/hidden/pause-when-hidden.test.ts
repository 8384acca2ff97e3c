import { expect, it } from 'vitest'
import { h, onActivated, onDeactivated, watch } from 'vue'
import { defineShared, pauseWhenHidden } from 'vue-lifetimes'
import { useRoute } from 'vue-router'
import { using } from '../../../support/mount'
import { cachingView, mountRoutes } from '../../../support/router'

function logging() {
  const log: unknown[] = []
  const composable = () => {
    const route = useRoute()
    watch(
      () => route.params.id,
      (id) => log.push(id),
    )
    onActivated(() => log.push('activated'))
    onDeactivated(() => log.push('deactivated'))
  }
  return { log, use: defineShared(composable, { plugins: [pauseWhenHidden] }) }
}

it.each<[string, (use) => object]>([
  ['a page', (use) => using(use)],
  ["a page's child", (use) => ((Child) => ({ render: () => h(Child) }))(using(use))],
  ['a scope that is hidden itself', (use) => using(defineShared(() => use()))],
])('pauses while its consumer, %s, is cached, and catches up', async (_, page) => {
  const { log, use } = logging()
  const { visit } = mountRoutes({ '/user/:id': page(use) }, cachingView)
  await visit('/user/1', '/', '/other')
  expect(log.splice(0)).toEqual(['activated', 'deactivated'])
  await visit('/user/2')
  expect(log).toEqual(['2', 'activated'])
})

it('runs while any consumer is shown, and pauses when that one leaves', async () => {
  const { log, use } = logging()
  const { visit } = mountRoutes({ '/user/:id': using(use) }, cachingView)
  await visit('/user/1')
  const lease = use.acquire()
  await visit('/')
  lease.release()
  await visit('/other')
  expect(log).toEqual(['activated', undefined, 'deactivated'])
})

it('a run that a reset starts while hidden is paused from the start', async () => {
  const { log, use } = logging()
  const { visit } = mountRoutes(
    { '/user/:id': using(use), '/post/:id': using(() => {}) },
    cachingView,
  )
  await visit('/user/1', '/')
  use.reset()
  await visit('/post/7')
  expect(log).not.toContain('7')
  await visit('/user/2')
  expect(log.slice(-2)).toEqual(['2', 'activated'])
})
