// What a handler may give in place of a scalar or an object: the values of databases and libraries.
import { isUtf8 } from 'node:buffer'
import { types } from 'node:util'
import { IS_SCALAR } from '../describe/kinds.js'

/** The scalar that a value writes or prints itself as. Anything else stays as it is. */
export function printed(value: unknown): unknown {
  if (typeof value === 'bigint') return String(value)
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value
  if (types.isDate(value)) return IS_SCALAR.date(value) ? value.toISOString() : value
  if (ArrayBuffer.isView(value))
    return Buffer.isBuffer(value) && isUtf8(value) ? String(value) : value

  const { toJSON, toString } = value as { toJSON?: unknown; toString?: unknown }
  const json: unknown = typeof toJSON === 'function' ? toJSON.call(value) : undefined
  if (json !== undefined && (typeof json !== 'object' || json === null)) return json
  if (typeof toString !== 'function' || toString === Object.prototype.toString) return value
  const text: unknown = toString.call(value)
  // A Mongoose document prints all its fields.
  return json !== undefined && /^[{[]/.test(String(text)) ? value : text
}

/** The entries of a `Map` as an object, unless a key has no text of its own. */
export function entriesOfMap(map: ReadonlyMap<unknown, unknown>): unknown {
  const entries = [...map].map(([key, value]) => [printed(key), value] as const)
  const named = entries.every(([key]) => typeof key === 'string' || typeof key === 'number')
  return named ? Object.fromEntries(entries as [string, unknown][]) : map
}

/** A record sends every key, so an instance must say which are its data and not its insides. */
export function dataOf(value: unknown): unknown {
  const toJSON = (value as { toJSON?: unknown } | null | undefined)?.toJSON
  return typeof toJSON === 'function' ? toJSON.call(value) : value
}
