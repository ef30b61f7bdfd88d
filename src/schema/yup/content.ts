// Content that no schema describes: what `mixed()`, `object()` and `array()` hold.
import { JsonPart } from '../contract.js'
import { pointerTo } from '../pointer.js'
import { isObject } from './kinds.js'
import type { Mode } from './mode.js'
import { keysTo, type Key, type Place } from './place.js'
import type { Run } from './run.js'

/** Keeps all of it. In a reply, JSON must be able to hold it. */
export function keepContent(value: unknown, place: Place, { source }: Mode, run: Run): unknown {
  if (source === 'form') return withoutParts(value)
  if (source !== 'output') return value
  const unwritten = typeof value === 'function' || typeof value === 'symbol'
  const fault = unwritten ? { what: `A ${typeof value}`, keys: [] } : faultIn(value, [])
  if (fault) {
    const pointer = pointerTo([...keysTo(place), ...fault.keys])
    run.add({ pointer, code: 'json', detail: `${fault.what} cannot be written as JSON` })
  }
  return value
}

function withoutParts(value: unknown): unknown {
  if (value instanceof JsonPart) return value.value
  if (Array.isArray(value)) return value.map(withoutParts)
  if (!isObject(value)) return value
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, withoutParts(inner)]))
}

interface Fault {
  readonly what: string
  readonly keys: Key[]
}

function faultIn(given: unknown, ancestors: object[]): Fault | undefined {
  const toJSON = (given as { toJSON?: unknown } | null | undefined)?.toJSON
  const value: unknown = typeof toJSON === 'function' ? toJSON.call(given) : given
  if (typeof value === 'bigint') return { what: 'A bigint', keys: [] }
  if (typeof value === 'number' && !Number.isFinite(value)) return { what: String(value), keys: [] }
  if (given instanceof Date && value === null) return { what: 'An invalid date', keys: [] }
  if (typeof value !== 'object' || value === null) return undefined
  // By what was given, as `toJSON` may make a new object each time.
  if (ancestors.includes(given as object)) return { what: 'A cycle', keys: [] }

  ancestors.push(given as object)
  for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
    const fault = faultIn((value as Record<Key, unknown>)[key], ancestors)
    if (fault) return { what: fault.what, keys: [key, ...fault.keys] }
  }
  ancestors.pop()
  return undefined
}
