import { inject } from 'vitest'

/** Imports a sample of the manual, by its page and file name. */
export const load = (path: string) => import(/* @vite-ignore */ `${inject('samples')}/${path}`)
