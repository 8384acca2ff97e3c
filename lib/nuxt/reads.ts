import { currentFrame } from '../core/lifetime/frames'
import type { Run } from '../core/lifetime/records'

/** One of Nuxt's tables, wrapped so that it tells which run reads which key. */
export const onReadByRun = <Table extends object>(
  table: Table,
  onRead: (run: Run, key: string) => void,
): Table =>
  new Proxy(table, {
    get(target, key) {
      const run = currentFrame()?.run
      if (run && !run.ended && typeof key === 'string') onRead(run, key)
      return Reflect.get(target, key) as unknown
    },
  })
