import * as full from 'vue-lifetimes'
import * as lite from 'vue-lifetimes/lite'

/** What an app imports from. The caller passes lite no option that it lacks. */
export const entryOf = (isLite?: boolean) => (isLite ? (lite as unknown as typeof full) : full)
