export { onReset } from './on-reset'
export { useStatus, type Status } from './use-status'
