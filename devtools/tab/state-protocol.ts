// How the tab asks for a scope's state, and edits it.

/** How many items of a container are shown at once. */
export const PAGE_SIZE = 100

export const keyOfPath = (path: string[]): string => JSON.stringify(path)

/** Which values a tab wants to see. */
export interface Look {
  id: number
  /** The scopes that had its name before it. */
  earlierIds: number[]
  /** The keys of the paths that are expanded. */
  expanded: string[]
  /** The keys of the paths that have an editor open. */
  editing: string[]
  /** Where the page of a long container begins. */
  firstRow: number
}

export interface StateRow {
  path: string[]
  text: string
  isEditable?: boolean
  /** For a row that has an editor open. */
  draft?: Draft
  /** What came of the last edit, if it was of this row. */
  answer?: Answer & { editId: number }
  /** Absent for a value with nothing inside. */
  isExpanded?: boolean
  /** For an expanded container that has more than one page. */
  page?: { start: number; size: number }
}

export interface Draft {
  /** Absent for a value that is too large to edit as a whole. */
  json?: string
  /** Differs once the value has changed. */
  version: string
}

/** A place that an edit would give another type. The types are in words, such as "a list". */
export interface TypeChange {
  path: string
  from: string
  to: string
}

/** The page checks an edit as it writes it, because what the tab knows is already old. */
export interface Edit {
  type: 'edit'
  id: number
  editId: number
  path: string[]
  value: unknown
  firstRow: number
  /** The version that the user edited. Absent once they have chosen to overwrite any other. */
  version: string | undefined
  /** Those that the user has agreed to. */
  typeChanges: TypeChange[]
}

export type Answer =
  | { type: 'saved' }
  | { type: 'changed' }
  | { type: 'retyped'; typeChanges: TypeChange[] }
  | { type: 'failed'; text: string }
