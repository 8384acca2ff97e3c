import { ref } from 'vue'
import { useStateEffect } from 'vue-lifetimes'

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- programs for 0.1 say this
type Unchecked = any
interface Addons {
  start: number
}
const useUnchecked = useStateEffect<Unchecked>((options) => ({ count: ref(options.addons.start) }))
useUnchecked({ addons: { start: 1 } as Addons })
useStateEffect<Unchecked>(({ addons }) => ({ addons }), { name: 'other', destroy: 'custom' })
useStateEffect<Unchecked>((start: number) => ({ start }))
