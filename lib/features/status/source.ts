import { wrappedKey } from '../../core/handle/extension'
import { refuse } from '../../core/lifetime/errors'
import type { Scope } from '../../core/lifetime/records'
import { cellOf, type ViewOwner } from '../../core/view/cell'
import type { Source } from '../../core/view/shapes'

/** What a view belongs to: a run, or something that moves from scope to scope. */
export type ViewSource = ViewOwner & { readonly scope: Scope | undefined }

const unwrap = (value: unknown): unknown =>
  cellOf(value) ? value : (value as Source | undefined)?.[wrappedKey]

export const sourceOf = (view: unknown, subject: string): ViewSource =>
  (cellOf(unwrap(view))?.owner as ViewSource | undefined) ??
  refuse(
    subject,
    'the first argument is not a view',
    process.env.NODE_ENV !== 'production' &&
      'Pass what calling a handle returned, such as useCart(), or one of its refs or functions. ' +
        'For a store with a setup, pass its peek(). ' +
        "For a handle of vue-lifetimes/lite, use 'vue-lifetimes', the full entry. " +
        'A primitive or a native object is no view: have the composable return it as a member.',
  )
