// Usage: node tests/bench/profile.mjs one|each|key|getter [library]
// Prints the functions in which a row of the Chromium benchmark spends its time.
import { launch } from './chromium.mjs'

const [kind = 'each', name = 'lifetimes'] = process.argv.slice(2)
const { browser, openTab } = await launch()
try {
  const page = await openTab(name, kind)
  const measure = (windows) => page.evaluate(`for (let n = ${windows}; n--; ) measure()`)
  const session = await page.context().newCDPSession(page)
  await measure(6)
  await session.send('Profiler.enable')
  await session.send('Profiler.start')
  await measure(20)
  const { nodes, samples } = (await session.send('Profiler.stop')).profile
  const hits = new Map()
  for (const { callFrame, hitCount } of nodes) {
    const label = callFrame.functionName || `line ${callFrame.lineNumber + 1}`
    hits.set(label, (hits.get(label) ?? 0) + hitCount)
  }
  for (const [label, count] of [...hits].sort((a, b) => b[1] - a[1]).slice(0, 30)) {
    console.log(`${((100 * count) / samples.length).toFixed(1).padStart(5)}%  ${label}`)
  }
} finally {
  await browser.close()
}
