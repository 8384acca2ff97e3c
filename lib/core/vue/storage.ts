// Some data must exist once for each copy of Vue on the page. It is kept on one of Vue's classes.
import { EffectScope } from 'vue'

/** The same object for every copy of this package that runs on this copy of Vue. */
export const perVue = EffectScope as unknown as Record<symbol, unknown>
