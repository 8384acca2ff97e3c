// What a framework's module needs beyond the public entry.
export { createSnapshot } from './dehydrate'
export { requestStorage, type Request } from './request-storage'
export { followRequests } from './with-registry'
