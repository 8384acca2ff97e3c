export { defineKeyed, type KeyedHandle, type KeyedOptions } from './define-keyed'
export { checkMaxUnused, parseKey } from './key'
