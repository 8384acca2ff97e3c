import { ref } from 'vue'
import { clearLabel, useStateEffect } from 'vue-lifetimes'

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- programs for 0.1 say this
type Unchecked = any
interface Addons {
  start: number
}
const useUnchecked = useStateEffect<Unchecked>((options) => ({ count: ref(options.addons.start) }))
useUnchecked({ addons: { start: 1 } as Addons })
useStateEffect<Unchecked>(({ addons }) => ({ addons }), { name: 'other', destroy: 'custom' })
useStateEffect<Unchecked>((start: number) => ({ start }))

export const logOut = (): Promise<void> => clearLabel('session', async () => 'any result')
// @ts-expect-error The request has to wait for the runs to end.
void clearLabel('session', Promise.resolve())
