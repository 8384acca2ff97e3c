// A facade is a proxy over an empty shell, because a real target would pin the first run.
import type { Shape } from './shapes'

/** Under this key a facade gives its cell. Copies of the package share it. */
export const cellKey: unique symbol = Symbol.for('vue-lifetimes.2.cell')
/** Under this key Node's console, which bypasses a proxy, asks its target what to print. */
export const inspectKey: unique symbol = Symbol.for('nodejs.util.inspect.custom')

function showSource(this: { [cellKey]?: { source: unknown } }): unknown {
  return this[cellKey]?.source ?? this
}

export function createShell(shape: Shape): object {
  const shell = shape === 'function' ? function () {}.bind(null) : shape === 'array' ? [] : {}
  return Object.defineProperty(shell, inspectKey, { value: showSource, configurable: true })
}

const sharedShells: Partial<Record<NonNullable<Shape>, object>> = {}

/** The shell that all facades of a shape share. Nothing writes to it. */
export const sharedShell = (shape: NonNullable<Shape>): object =>
  (sharedShells[shape] ??= createShell(shape))
