// Usage: npm run bench [-- rounds [a pattern for the works' names]]
import { fork } from 'node:child_process'
import { cpus } from 'node:os'
import { bundleForBench } from './bundle.mjs'
import { pageWorks, roundInChromium } from './chromium.mjs'
import { scaling } from './scaling.mjs'
import { storing, storingKeys } from './storing.mjs'
import { HEAP, works } from './works.mjs'

const [rounds = 5, only = ''] = process.argv.slice(2)

const SERVER = 'a request with 10 stores and 100 rows, on a server'
const outDir = await bundleForBench('worker.mjs')

const execArgv = ['--expose-gc', '--import', new URL('page.mjs', import.meta.url).href]

const answerOf = (worker) =>
  new Promise((resolve, reject) => {
    const onExit = (code) => reject(new Error(`A worker ended with code ${code}.`))
    worker.once('exit', onExit)
    worker.once('message', (answer) => (worker.off('exit', onExit), resolve(answer)))
  })

/**
 * Each subject's best window, which leaves out warming up. The subjects take turns
 * window by window, so that a busy spell of the machine meets them all.
 */
async function round(work, subjects, windows) {
  const [script, options] =
    work === SERVER
      ? [
          new URL('server.mjs', import.meta.url),
          { env: { ...process.env, NODE_ENV: 'production' } },
        ]
      : [`${outDir}/worker.mjs`, { execArgv }]
  const workers = subjects.map((it) => fork(script, [work, it], options))
  const best = subjects.map(() => Infinity)
  try {
    await Promise.all(workers.map(answerOf))
    for (let window = 0; window < windows; window++) {
      for (const [index, worker] of workers.entries()) {
        worker.send('measure')
        best[index] = Math.min(best[index], await answerOf(worker))
      }
    }
  } finally {
    for (const worker of workers) worker.kill()
  }
  return Object.fromEntries(subjects.map((subject, index) => [subject, best[index]]))
}

/** One figure for each subject in each round. The subjects take turns to go first. */
async function interleave(work, subjects, windows) {
  const results = []
  while (results.length < Number(rounds)) {
    const order = subjects.map((_, index) => subjects[(index + results.length) % subjects.length])
    results.push(await round(work, order, windows))
  }
  return results
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1]

/** The median, with the lowest and the highest. */
function spread(values, digits = 2) {
  const figures = [median(values), Math.min(...values), Math.max(...values)]
  const [middle, lowest, highest] = figures.map((value) => value.toFixed(digits))
  return `${middle} (${lowest}–${highest})`
}

const row = (...cells) => console.log(`| ${cells.join(' | ')} |`)
// `key` alone means Chromium's two keyed rows. Persistence and scaling have slow rows with keys too.
const wanted = new RegExp(only === 'key' ? '^in Chromium.* key$' : only)
const chosen = (names) => names.filter((name) => wanted.test(name))

console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0].model}, ${rounds} rounds\n`)
row('work', 'full / VueUse', 'lite / VueUse', 'full / Pinia', 'lite / Pinia')
row('---', '---', '---', '---', '---')
/** A round is a list of turns, and counts as the median of their ratios. In Node it has only one. */
function compare(work, results) {
  const turnsByRound = results.map((round) => [round].flat())
  const [[first]] = turnsByRound
  const ratio = (a, b) =>
    a in first && b in first
      ? spread(turnsByRound.map((turns) => median(turns.map((it) => it[a] / it[b]))))
      : ''
  const cells = ['vueuse', 'pinia'].flatMap((it) => [ratio('lifetimes', it), ratio('lite', it)])
  row(work, ...cells)
}
const all = ['lifetimes', 'lite', 'vueuse', 'pinia']
for (const work of chosen([...Object.keys(works), HEAP])) {
  const results = await interleave(work, all, work === HEAP ? 1 : 20)
  const bytes = all.map((name) => `${name} ${Math.round(results[0][name])} B`)
  compare(work === HEAP ? `${work}: ${bytes.join(', ')}` : work, results)
}
for (const work of chosen(Object.keys(pageWorks))) {
  const results = []
  while (results.length < Number(rounds)) results.push(await roundInChromium(work))
  compare(work, results)
}
for (const work of chosen([SERVER])) {
  compare(work, await interleave(work, ['lifetimes', 'lite', 'pinia'], 20))
}

console.log()
row('work', 'ours / useLocalStorage', "ours / Pinia's plugin", 'ours, in ms')
row('---', '---', '---', '---')
for (const work of chosen(Object.keys(storing))) {
  const results = await interleave(work, ['lifetimes', 'vueuse', 'pinia'], 8)
  const ratio = (other) => spread(results.map((round) => round.lifetimes / round[other]))
  row(work, ratio('vueuse'), ratio('pinia'), spread(results.map((round) => round.lifetimes)))
}

console.log()
row('time to', '1,000 / 100', '10,000 / 1,000', '1,000, in ms')
row('---', '---', '---', '---')
for (const work of chosen(Object.keys(storingKeys))) {
  const results = await interleave(work, ['100', '1000', '10000'], 5)
  const ratio = (size) => spread(results.map((round) => round[size] / round[size / 10]))
  row(work, ratio(1000), ratio(10_000), spread(results.map((round) => round[1000])))
}

console.log()
row('cost of each, among', '10,000 / 1,000', '100,000 / 1,000')
row('---', '---', '---')
for (const work of chosen(Object.keys(scaling))) {
  const results = await interleave(work, ['1000', '10000', '100000'], 3)
  row(work, ...[10_000, 100_000].map((size) => spread(results.map((it) => it[size] / it[1000]))))
}
