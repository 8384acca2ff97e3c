// Why a scope is alive and what would end it, the same for the chart and the inspector.
import { duration } from './app/time'
import type { Keep } from './protocol'

export type Status = 'held' | 'cleared' | 'expiring' | 'cached' | 'kept' | 'unheld' | 'ending'

export function statusOf(keep: Keep): Status {
  if (keep.clearedBy !== undefined) return 'cleared'
  if (keep.consumers) return 'held'
  if (keep.lifetime === 'waiting') return 'expiring'
  if (keep.lifetime === 'auto') return 'ending'
  if (keep.maxUnused !== undefined) return 'cached'
  return keep.lifetime === 'kept' ? 'kept' : 'unheld'
}

/** Code is between backticks. */
export function whyAlive(keep: Keep, now: number): string {
  const logout = keep.labels.map((it) => `\`clearLabel(${JSON.stringify(it)})\``).join(' or ')
  const sentences = sentencesFor(keep, now)
  const isRunning = keep.clearedBy === undefined
  return logout && isRunning ? `${sentences} ${logout} clears it at any time.` : sentences
}

function sentencesFor(keep: Keep, now: number): string {
  const { consumers, maxUnused, unusedKeys } = keep
  switch (statusOf(keep)) {
    case 'cleared':
      return `A logout of "${keep.clearedBy}" has cleared it. It has no state until its next use.`
    case 'held': {
      const [count, last] =
        consumers > 1
          ? [`${consumers.toLocaleString('en')} consumers`, 'the last one']
          : ['one consumer', 'that one']
      return `Held by ${count}. ${afterLastConsumer(keep, last)}`
    }
    case 'expiring': {
      const left = keep.unusedSince + keep.destroyAfter! - now
      const when = left > 0 ? `in ${duration(Math.ceil(left / 1000) * 1000)}` : 'any moment now'
      const crowd = maxUnused === undefined ? '' : ` It ends sooner beyond ${keys(maxUnused)}.`
      return `Ends ${when}, when \`destroyAfter\` runs out, unless a consumer comes.${crowd}`
    }
    case 'cached':
      return (
        `${unusedKeys > 1 ? `One of ${keys(unusedKeys)}` : 'The only unused key'}. ` +
        `\`maxUnused\` keeps ${maxUnused}, and beyond that the longest unused ends.`
      )
    case 'kept':
      return 'Kept, because `destroy` is false. It stays until `dispose()` is called.'
    case 'unheld':
      return (
        'Alive, because it has never had a consumer whose leaving would end it. ' +
        'It stays until one comes and leaves, or `dispose()` is called.'
      )
    case 'ending':
      return 'Its last consumer has left. It ends after the navigation or logout that is under way.'
  }
}

function afterLastConsumer(keep: Keep, last: string): string {
  const { destroyAfter, maxUnused, lifetime } = keep
  if (destroyAfter !== undefined) return `It ends ${duration(destroyAfter)} after ${last} leaves.`
  if (lifetime !== 'kept') return `It ends when ${last} leaves.`
  return maxUnused === undefined
    ? `It stays when ${last} leaves, because \`destroy\` is false.`
    : `When ${last} leaves, it stays as one of at most ${keys(maxUnused)}.`
}

const keys = (count: number): string => `${count} unused ${count === 1 ? 'key' : 'keys'}`
