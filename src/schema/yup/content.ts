// Content that no schema describes: what `mixed()`, `object()` and `array()` hold.
import { JsonPart } from '../contract.js'
import { jsonFaultIn } from '../json-fault.js'
import { isObject } from './kinds.js'
import type { Mode } from './mode.js'
import { keysTo, type Place } from './place.js'
import type { Run } from './run.js'

/** Keeps all of it. In a reply, JSON must be able to hold it. */
export function keepContent(given: unknown, place: Place, { source }: Mode, run: Run): unknown {
  // Yup loses a field of that name, so a record built for such a value looks like `object()`.
  const value = place.description.kind === 'object' ? withoutProto(given) : given
  if (source === 'form') return withoutParts(value)
  const fault = source === 'output' && jsonFaultIn(value, keysTo(place))
  if (fault) run.add(fault)
  return value
}

/** An object without its own `__proto__` key, which `JSON.parse` can make. */
export function withoutProto(value: unknown): unknown {
  if (!isObject(value) || !Object.hasOwn(value, '__proto__')) return value
  return Object.fromEntries(Object.entries(value).filter(([key]) => key !== '__proto__'))
}

function withoutParts(value: unknown): unknown {
  if (value instanceof JsonPart) return value.value
  if (Array.isArray(value)) return value.map(withoutParts)
  if (!isObject(value)) return value
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, withoutParts(inner)]))
}
