import { fail } from '../lifetime/errors'
import type { Scope } from '../lifetime/records'
import { cellOf, type ViewOwner } from '../view/cell'

/** What a view belongs to: a run, or something that moves from scope to scope. */
export type ViewSource = ViewOwner & { readonly scope: Scope | undefined }

export const sourceOf = (view: unknown, subject: string): ViewSource =>
  (cellOf(view)?.owner as ViewSource | undefined) ??
  fail(
    subject,
    'the first argument is not a view',
    process.env.NODE_ENV !== 'production' &&
      'Pass what calling a handle returned, such as useCart(), or one of its refs or functions. ' +
        'A primitive or a native object is no view: have the composable return it as a member.',
    TypeError,
  )
