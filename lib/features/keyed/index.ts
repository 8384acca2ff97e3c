export { defineKeyed, type KeyedHandle, type KeyedOptions } from './define-keyed'
export { parseKey } from './key'
