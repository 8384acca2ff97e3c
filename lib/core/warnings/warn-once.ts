import { warn } from '../lifetime/errors'
import type { Blueprint } from '../lifetime/records'

/** The headings of the manual's page "Something is wrong", as anchors. */
export type Symptom =
  | 'my-state-disappeared'
  | 'the-old-user-came-back'
  | 'my-arguments-are-ignored'
  | 'an-option-does-nothing'
  | 'a-subtree-shows-the-app-wide-state'
  | 'inject-is-empty'
  | 'a-reset-never-stops'
  | 'it-never-ends-a-memory-leak'
  | 'a-hook-never-fires'

/** The package ships its manual. */
export const see = (symptom: Symptom): string =>
  ` See vue-lifetimes/docs/troubleshooting.md#${symptom}`

const said = new WeakMap<object, Set<string>>()

/** Warns once for each handle and topic, and says where the manual explains it. */
export function warnOnce(
  subject: Pick<Blueprint, 'name'>,
  topic: string,
  symptom: Symptom,
  cause: () => string,
  fix: string,
): void {
  const topics = said.get(subject) ?? new Set()
  if (topics.has(topic)) return
  said.set(subject, topics.add(topic))
  warn(subject.name, cause(), fix + see(symptom))
}
