import { expect, it } from 'vitest'
import { reactive, ref, shallowReactive } from 'vue'
import { carryState } from '../../../../lib/features/hmr/carry-state'
import { page } from '../../../support/storage'

it('a hot reload keeps the refs in a Map or a list', () => {
  const make = () => ({ byId: shallowReactive(new Map()), fields: reactive([]) })
  const [old, fresh] = [make(), make()]
  old.byId.set('a', ref('tea'))
  old.fields.push(ref('milk'))
  carryState(old, fresh, { host: { appContext: page().app._context }, consumers: new Map() })
  expect([fresh.byId.get('a').value, fresh.fields[0].value]).toEqual(['tea', 'milk'])
})
