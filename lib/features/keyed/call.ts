import { getCurrentScope, isRef, shallowRef, toValue, type Ref } from 'vue'
import type { Caller } from '../../core/caller/caller'
import type { Access, Definition } from '../../core/handle/extension'
import { isOnServer } from '../../core/lifetime/context'
import { asLease } from '../../core/lifetime/holders'
import { currentReader } from '../../core/vue/readers'
import { watchFixedKey } from '../../core/warnings/index'
import { callerInCallback } from './callbacks'
import { Follower } from './follower'
import { hold } from './holds'
import { parseKey, type ParsedKey } from './key'
import { holdForReader, readsForItself } from './readers'

/** Most calls have no reader, and leave this probe unread for the next. */
let spareProbe: Ref | undefined

/** A call of a keyed handle. Who holds the key, and for how long, depends on where it is made. */
export function callWithKey(caller: Caller, definition: Definition, [source]: unknown[]): Access {
  if (asLease(caller.holder)) return hold(caller, definition, parseKey(source, definition.name))
  const currentKey = (): ParsedKey => parseKey(toValue(source), definition.name)
  const follows = isRef(source) || typeof source === 'function'

  // A server renders once, and everything ends with its request.
  if (!isOnServer(caller)) {
    // A reader calls again when the key changes, so it needs no follower.
    const probe = (spareProbe ??= shallowRef())
    const reader = currentReader(probe)
    if (reader) spareProbe = undefined
    if (reader && readsForItself(reader, caller)) {
      return holdForReader(caller, definition, currentKey(), reader, probe)
    }
    caller = callerInCallback(caller) ?? caller
    // A watcher's callback has a consumer of its own, and calls again.
    if (process.env.NODE_ENV !== 'production' && caller.consumer === getCurrentScope()) {
      watchFixedKey(definition, source)
    }
  }
  const isRendering = caller.instance && !getCurrentScope()
  return follows && !isRendering
    ? new Follower(caller, definition, source)
    : hold(caller, definition, currentKey())
}
