/** The given scopes and all that depend on them, each after its own dependents. */
export function dependentsFirst<Scope>(
  scopes: Scope[],
  dependentsOf: (scope: Scope) => Scope[],
): Scope[] {
  const seen = new Set<Scope>()
  const order: Scope[] = []
  const visit = (scope: Scope): void => {
    if (seen.has(scope)) return
    seen.add(scope)
    dependentsOf(scope).forEach(visit)
    order.push(scope)
  }
  scopes.forEach(visit)
  return order
}
