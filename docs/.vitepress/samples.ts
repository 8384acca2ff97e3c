import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'

const SAMPLE = /^```(ts|vue)(?: \[(.+?)\])?\n(.*?)^```$/gms
const NAME_IN_COMMENT = /^(?:\/\/|<!--) ([\w./-]+\.(?:ts|vue))\b/

/** A page's `ts` and `vue` samples. Each is named by its tab, by its first line, or by its place. */
export const samplesOf = (page: string): [name: string, code: string][] =>
  [...page.matchAll(SAMPLE)].map(([, language, tab, code = ''], index) => [
    tab ?? code.match(NAME_IN_COMMENT)?.[1] ?? `sample-${index}.${language}`,
    code,
  ])

/** The samples that each live demo runs. Its page shows them, so the two cannot drift apart. */
const DEMOS = {
  index: ['clock.ts', 'ClockFace.vue', 'App.vue'],
  'getting-started': ['stopwatch.ts', 'WatchFace.vue', 'App.vue'],
  logout: ['session.ts', 'AppLayout.vue', 'App.vue'],
}

/** Writes those samples as files, which `LiveDemo.vue` imports. */
export function writeDemos(docs: string): void {
  for (const [page, names] of Object.entries(DEMOS)) {
    const samples = new Map(samplesOf(readFileSync(join(docs, `${page}.md`), 'utf8')))
    const folder = join(docs, '.vitepress/demos', page)
    mkdirSync(folder, { recursive: true })
    for (const name of names) writeFileSync(join(folder, name), samples.get(name)!)
  }
}
