export type {
  StateEffectComposable,
  StateEffectHandle,
  UseStateEffectConfig,
  UseStateEffectOptions,
} from './types'
export { useStateEffect } from './use-state-effect'
