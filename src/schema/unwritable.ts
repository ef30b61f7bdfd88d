import type { Issue } from './contract.js'
import { pointerTo } from './pointer.js'

/** The first part of a value that `JSON.stringify` would throw on, or silently lose. */
export function jsonFaultIn(
  given: unknown,
  keys: PropertyKey[] = [],
  ancestors: unknown[] = [],
): Issue | undefined {
  const toJSON = (given as { toJSON?: unknown } | null | undefined)?.toJSON
  const value: unknown = typeof toJSON === 'function' ? toJSON.call(given) : given
  // By what was given, as `toJSON` may make a new object each time.
  const what = ancestors.includes(given) ? 'A cycle' : unwritable(given, value, !ancestors.length)
  if (what)
    return { pointer: pointerTo(keys), code: 'json', detail: `${what} cannot be written as JSON` }
  if (typeof value !== 'object' || value === null) return undefined

  ancestors.push(given)
  for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
    keys.push(key)
    const fault = jsonFaultIn((value as Record<PropertyKey, unknown>)[key], keys, ancestors)
    if (fault) return fault
    keys.pop()
  }
  ancestors.pop()
  return undefined
}

function unwritable(given: unknown, value: unknown, whole: boolean): string | undefined {
  // Inside an object these are methods, which nobody expects in JSON.
  if (whole && (typeof value === 'function' || typeof value === 'symbol'))
    return `A ${typeof value}`
  if (typeof value === 'bigint') return 'A bigint'
  if (typeof value === 'number') return Number.isFinite(value) ? undefined : String(value)
  if (given instanceof Date && value === null) return 'An invalid date'
  if (value instanceof Map || value instanceof Set) return 'A Map or Set'
  return undefined
}
