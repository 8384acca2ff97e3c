// Vue offers no place for data that belongs to one copy of it, so one of its classes serves.
import { EffectScope } from 'vue'

/** The same object for every copy of this package that runs on this copy of Vue. */
export const perVue = EffectScope as unknown as Record<symbol, unknown>
