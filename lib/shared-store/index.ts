export {
  defineSharedStore,
  defineStore,
  isStoreActive,
  type StoreHandle,
  type StoreOptions,
  type StorePlugin,
} from './define-store'
export {
  createSharedStoreMutationObserver,
  type StoreMutation,
  type StoreObserver,
} from './observer'
