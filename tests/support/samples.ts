import { readdirSync, readFileSync } from 'node:fs'

const pagesIn = (folder: string) =>
  readdirSync(folder)
    .filter((it) => it.endsWith('.md'))
    .map((it) => `${folder}/${it}`)

export const pages = ['README.md', ...pagesIn('docs'), ...pagesIn('docs/recipes')]

/** Each `ts` and `vue` sample, by its page and name. One that opens with a file name has that. */
export const samples: Record<string, string> = Object.fromEntries(
  pages.flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(/^```(ts|vue)\n(.*?)^```$/gms)].map(
      ([, language, code], index) => {
        const name =
          code.match(/^(?:\/\/|<!--) ([\w./-]+\.(?:ts|vue))\b/)?.[1] ??
          `sample-${index}.${language}`
        return [`${page}/${name}`, code]
      },
    ),
  ),
)
