// Content that no schema describes: what `mixed()`, `object()` and `array()` hold.
import { JsonPart } from '../../contract.js'
import { jsonFaultIn } from '../../unwritable.js'
import type { Reference } from '../describe/description.js'
import { issueAt } from './word-issues.js'
import { isObject } from '../describe/kinds.js'
import type { Mode } from './mode.js'
import { orderOf } from './field-order.js'
import { keysTo, type Place } from './place.js'
import type { Run } from './run-state.js'

/** Keeps all of it. In a reply, JSON must be able to hold it. */
export function keepContent(given: unknown, place: Place, { source }: Mode, run: Run): unknown {
  // Yup loses a field of that name, so a record built for such a value looks like `object()`.
  const value = place.description.kind === 'object' ? withoutProto(given) : given
  if (source === 'form') return withoutParts(value)
  // The handler gets a plain object, not the view that ignores letter case.
  if (source === 'header' && isObject(value)) return { ...value }
  const fault = source === 'output' && jsonFaultIn(value, keysTo(place))
  if (fault) run.add(place, () => fault)
  return value
}

const UNDECLARED = {
  code: 'ref',
  message: '${path} is a ref() to an object that no field declares, and would send all of it',
}

/** Keeps what a `ref()` field copies. In a reply, an object must have been through a schema. */
export function keepCopy(
  copy: unknown,
  reference: Reference,
  place: Place,
  mode: Mode,
  run: Run,
): unknown {
  if (mode.source === 'output' && holdsFields(copy) && !isVetted(reference, place)) {
    run.add(place, () => issueAt(place, UNDECLARED, undefined))
  }
  return keepContent(copy, place, mode, run)
}

function isVetted({ target, head, mapped }: Reference, { up }: Place): boolean {
  if (mapped) return true
  const parent = up?.description
  return target === 'sibling' && parent?.kind === 'object' && orderOf(parent).declared.has(head)
}

function holdsFields(value: unknown): boolean {
  const hasFields = (one: unknown) =>
    typeof one === 'object' && one !== null && !(one instanceof Date)
  return Array.isArray(value) ? value.some(hasFields) : hasFields(value)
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
