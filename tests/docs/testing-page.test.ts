// The testing page's sample is a test itself.
import { load } from './load'

await load('docs/testing.md/greeting.test.ts')
