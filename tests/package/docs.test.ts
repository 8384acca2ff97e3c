import { existsSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, it } from 'vitest'
import { run } from '../support/processes'
import { pages, samples } from '../support/samples'
import { scratch } from '../support/vite'

const read = (path: string) => readFileSync(path, 'utf8')

it('every code sample compiles', async () => {
  expect(Object.keys(samples).length).toBeGreaterThan(pages.length)
  const root = scratch('docs', {
    ...samples,
    // What a Nuxt project has without importing it.
    'nuxt.d.ts': `declare const defineNuxtConfig: (config: import('@nuxt/schema').NuxtConfig & { lifetimes?: import('vue-lifetimes/nuxt').ModuleOptions }) => unknown
      declare const defineShared: typeof import('vue-lifetimes').defineShared
      declare const $fetch: (url: string) => Promise<string>
      declare const useFetch: (url: string) => Promise<unknown>`,
    'tsconfig.json': JSON.stringify({
      extends: '../../../tsconfig.json',
      compilerOptions: {
        types: ['node', 'vite/client'],
        moduleDetection: 'force',
        noUncheckedIndexedAccess: false,
      },
      include: ['**/*'],
    }),
  })
  await expect(run('.', 'npx', 'vue-tsc', '-p', root)).resolves.toBe('')
})

it('every link leads to a file and a heading', () => {
  const anchorsOf = (path: string) =>
    [...read(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    )
  const broken = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g)]
      .filter(([, file, anchor]) => {
        const target = file ? join(dirname(page), file) : page
        return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor))
      })
      .map(([link]) => `${page} ${link}`),
  )
  expect(broken).toEqual([])
})

it("the README's figures are those of the figures page", () => {
  const figures = read('docs/figures.md')
  const [, size, ...ratios] = read('README.md').match(
    /starts at ([\d.]+) kB.* take ([\d.]+) times.* and ([\d.]+) times/s,
  )!
  const bytes = Number(figures.match(/^\| defineShared +\| ([\d,]+)/m)![1].replace(',', ''))
  expect(size).toBe((bytes / 1000).toFixed(1))
  const rows = figures.matchAll(
    /^\| In Chromium.*(?:on one handle|a plain key) +\|[^|]+\| ([\d.]+)/gm,
  )
  expect([...rows].map(([, it]) => it)).toEqual(ratios)
})

it('the sizes that the README and the manual repeat are those of the figures page', () => {
  const sizeOf = (row: string) => {
    const [, bytes] = read('docs/figures.md').match(RegExp(`^\\| ${row} +\\| ([\\d,]+)`, 'm'))!
    return (Number(bytes.replace(',', '')) / 1000).toFixed(1)
  }
  const rows = ['defineShared', 'vue-lifetimes/lite', 'an ordinary app, with devalue']
  const [core, lite, app] = rows.map(sizeOf)
  expect(read('README.md')).toMatch(RegExp(`${lite} kB.* ${core} kB.* ${app} kB`))
  expect(read('docs/comparison.md')).toMatch(RegExp(`${lite} kB.* ${core} kB.* ${app} kB`))
  expect(read('docs/lite.md')).toContain(`${lite} kB`)
})
