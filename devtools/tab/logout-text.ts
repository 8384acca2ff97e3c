// A logout's report in words, the same for the chart, the inspector and the timeline.
import type { LogoutItem, LogoutReport } from './protocol'

export interface LogoutGroup {
  title: string
  advice: string
  items: LogoutItem[]
}

export const UNSEEN =
  "The panel cannot see everything. Check your components' own refs, variables in modules, " +
  "other libraries' caches, and whatever else is in the browser's storage."

export const nameOfItem = ({ kind, name }: LogoutItem): string =>
  kind === 'store' ? `Pinia store "${name}"` : name

/** What it left, by kind. An empty group is left out. */
export function groupsLeft({ label, hasBoundary, left }: LogoutReport): LogoutGroup[] {
  const group = (kind: LogoutItem['kind'], title: string, advice: string): LogoutGroup => ({
    title,
    advice,
    items: left.filter((it) => it.kind === kind),
  })
  return [
    group('scope', 'Scopes', `Give the label "${label}" to each that has the user's data.`),
    hasBoundary
      ? group(
          'component',
          'Components outside the boundary',
          'They keep their own state. Move each that shows the user inside.',
        )
      : group(
          'component',
          'Components that stayed mounted',
          'No <LabelBoundary> took them away, so they keep their own state.',
        ),
    group(
      'store',
      'Pinia stores',
      `A logout ends only a store that has the label "${label}", and only with the plugin labelStores.`,
    ),
    group('storage', 'Stored values', 'Their handles lack the label, so what they stored stays.'),
  ].filter((it) => it.items.length)
}
