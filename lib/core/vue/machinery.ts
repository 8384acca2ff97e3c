// Apps, instances and effects have no public mark, and each leads to all the others.
import { EffectScope, ReactiveEffect } from 'vue'

/** Whether it is an app, an instance, a vnode, an effect or an effect scope. */
export const isVueMachinery = (raw: object): boolean =>
  raw instanceof EffectScope ||
  raw instanceof ReactiveEffect ||
  'appContext' in raw ||
  ('_context' in raw && '_uid' in raw)

/** Whether it is the component of a `.vue` file, which the compiler marks in development. */
export const isFileComponent = (value: object): boolean => '__file' in value
