import { readdirSync, readFileSync } from 'node:fs'
import { samplesOf } from '../../docs/.vitepress/samples'

const pagesIn = (folder: string) =>
  readdirSync(folder)
    .filter((it) => it.endsWith('.md'))
    .map((it) => `${folder}/${it}`)

export const pages = ['README.md', ...pagesIn('docs'), ...pagesIn('docs/recipes')]

/** Each `ts` and `vue` sample, by its page and name. */
export const samples: Record<string, string> = Object.fromEntries(
  pages.flatMap((page) =>
    samplesOf(readFileSync(page, 'utf8')).map(([name, code]) => [`${page}/${name}`, code]),
  ),
)
