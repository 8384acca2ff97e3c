// Apps, instances and effects have no public mark, and each leads to all the others.
import { EffectScope, ReactiveEffect } from 'vue'

/** Whether it is an app, an instance, a vnode, an effect or an effect scope. */
export const isVueMachinery = (raw: object): boolean =>
  raw instanceof EffectScope ||
  raw instanceof ReactiveEffect ||
  'appContext' in raw ||
  ('_context' in raw && '_uid' in raw)
