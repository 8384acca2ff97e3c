import type { setupDevtoolsPlugin } from '../backend'

export type Api = Parameters<Parameters<typeof setupDevtoolsPlugin>[1]>[0]

/** One line of the inspector's state pane. */
export interface Row {
  key: string
  value: unknown
  editable?: boolean
}

export type Sections = Record<string, Row[]>

/** The backend stops its clock while the panel is closed. */
export const isPanelOpen = (api: Api): boolean => api.now() > 0
