// A logout of the full entry belongs to one registry, whose extensions hear of its steps first.
import { extensionsOf, type Extension } from '../../core/handle/extension'
import { context, recordKey } from '../../core/lifetime/context'
import { announce, type Logout, type LogoutStep } from '../../core/lifetime/logouts'
import type { Host, RegistryState } from '../../core/lifetime/records'

export const logoutIn = (registry: RegistryState, label: string): Logout => ({
  label,
  reaches: (provides) =>
    ((provides[recordKey] as Host | undefined)?.registry ?? context.page ?? registry) === registry,
})

export function announceIn(registry: RegistryState, step: LogoutStep, logout: Logout): void {
  for (const extension of extensionsOf(registry)) {
    if (extension.onLogout) extension.onLogout(step, logout)
    else announceAsWipe(extension, step, logout.label)
  }
  announce(step, logout)
}

/** The `createPersistence` of release 0.4 has this hook too. */
type OlderExtension = Extension & { afterClear?(label: string): unknown }

function announceAsWipe(extension: OlderExtension, step: LogoutStep, label: string): void {
  if (step.type === 'begin') extension.onWipe?.({ label, isWaiting: true })
  if (step.type === 'restart') extension.onWipe?.({ label })
  if (step.type === 'end') step.pending.push(extension.afterClear?.(label))
}
