import { expect, it } from 'vitest'
import { reactive, ref } from 'vue'
import { named, receive, serve } from '../../support/snapshots'

it('leaves a plain value beside a ref, one level down in a reactive object', () => {
  const use = named(() => reactive({ cart: { limit: 10, count: ref(0) } }))
  const view = receive(serve(() => (use().cart.count = 2)))(use)
  expect({ ...view.cart }).toEqual({ limit: 10, count: 2 })
})
