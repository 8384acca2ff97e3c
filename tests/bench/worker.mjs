// One library on one work, in a process of its own. It answers each message with one figure.
import { libraries } from './libraries.mjs'
import { scaling } from './scaling.mjs'
import { storing, storingKeys } from './storing.mjs'
import { time } from './time.mjs'
import { HEAP, heapPerScope, works } from './works.mjs'

async function prepare(work, subject) {
  if (work === HEAP) return () => heapPerScope(libraries[subject])
  if (work in storing) {
    const task = storing[work](subject)
    return () => time(task)
  }
  if (work in storingKeys) {
    const task = await storingKeys[work](Number(subject))
    return () => time(task)
  }
  const size = work in works ? 1 : Number(subject)
  const task = work in works ? works[work](libraries[subject]) : scaling[work](size)
  return async () => (await time(task)) / size
}

const measure = await prepare(...process.argv.slice(2))
process.on('message', async () => process.send(await measure()))
process.send('ready')
