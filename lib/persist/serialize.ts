// Between plain data and the text of an entry's `data` field.
import { stringify, unflatten } from 'devalue'

/** Equal for equal data. An error says where the value is that cannot be stored. */
export function serialize(data: unknown): string {
  try {
    const text = stringify(data)
    // devalue escapes `<`. The text has to come back the same from a storage that parses it.
    return text.includes('\\u') ? JSON.stringify(JSON.parse(text)) : text
  } catch (cause) {
    const { message, path } = cause as Error & { path?: string }
    throw path ? new Error(`${message} at state${path}`, { cause }) : cause
  }
}

export const deserialize = (serialized: string): unknown => revive(JSON.parse(serialized))

/** The data behind text that has been through `JSON.parse`. */
export const revive = (parsed: unknown): unknown => unflatten(parsed as never)
