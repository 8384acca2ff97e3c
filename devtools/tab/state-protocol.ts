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
  /** Where the page of a long container begins. */
  firstRow: number
}

export interface StateRow {
  path: string[]
  text: string
  /** The value as JSON, if it can be edited. */
  draft?: string
  /** Absent for a value with nothing inside. */
  isExpanded?: boolean
  /** For an expanded container that has more than one page. */
  page?: { start: number; size: number }
}

export interface Edit {
  type: 'edit'
  id: number
  path: string[]
  value: unknown
  firstRow: number
}
