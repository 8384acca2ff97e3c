// Between plain data and the text of an entry's `data` field.
import { stringify, unflatten } from 'devalue'

/** Equal for equal data. */
export const serialize = (data: unknown): string => stringify(data)

export const deserialize = (serialized: string): unknown => revive(JSON.parse(serialized))

/** The data behind text that has been through `JSON.parse`. */
export const revive = (parsed: unknown): unknown => unflatten(parsed as never)
