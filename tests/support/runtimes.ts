import { resolve } from 'node:path'

const installed = (path: string) => resolve('tests/compat/runtimes/node_modules', path)

export const NODE_24 = installed('node-24/bin/node')
export const WORKERD = installed('@cloudflare/workerd-linux-64/bin/workerd')
