// What handlers give for a declared value: ids, decimals and dates of their own classes, and maps.
import { isoText, isPlainDate } from '../generate/iso-text.js'
import { fieldOf } from '../own-field.js'
import { fromText, kindOf, takes } from './match-scalar.js'
import type { ObjectVariant, Variant } from './shape.js'

/** The scalar that a value writes itself as, or a `Map`'s entries, if the schema wants those. */
export function fromHandler(given: unknown, variants: readonly Variant[]): unknown {
  const isBigint = typeof given === 'bigint'
  if (!isBigint && !(given instanceof Map) && !hasToJson(given)) return given
  // The library may know what to do with the value itself.
  const isKnown = (one: Variant) =>
    one.kind === 'opaque' || takes(one, given) || (isBigint && kindOf(one) === 'bigint')
  if (variants.some(isKnown)) return given

  const objects = variants.filter((variant) => variant.kind === 'object')
  if (given instanceof Map) return objects.length ? entriesOf(given) : given
  if (!variants.some(isScalar) || objects.some((one) => hasFieldsOf(one, given))) return given
  const scalar = isBigint ? String(given) : jsonOf(given as Writable)
  if (!JSON_SCALARS.has(typeof scalar)) return given
  return typeof scalar === 'string' ? fromText(scalar, variants, 'json') : scalar
}

interface Writable {
  toJSON(): unknown
}

const hasToJson = (value: unknown): value is Writable =>
  typeof value === 'object' && typeof (value as Partial<Writable>).toJSON === 'function'

const jsonOf = (value: Writable): unknown => (isPlainDate(value) ? isoText(value) : value.toJSON())

const JSON_SCALARS = new Set(['string', 'number', 'boolean'])

/** Whether a value that writes itself as a scalar could be meant for this variant. */
export function isScalar(variant: Variant): boolean {
  const kind = kindOf(variant)
  return JSON_SCALARS.has(kind) || kind === 'datetime' || kind === 'date'
}

function hasFieldsOf({ fields }: ObjectVariant, value: unknown): boolean {
  const required = [...fields].filter(([, field]) => field.required)
  return required.length > 0 && required.every(([key]) => fieldOf(Object(value), key) !== undefined)
}

function entriesOf(map: Map<unknown, unknown>): object {
  const entries = shown(map)
  return entries instanceof Map ? (Object.fromEntries(entries) as object) : entries
}

/** Where no schema names the keys, what `toJSON` hides stays hidden. */
export function shown(value: object): object {
  const json = hasToJson(value) ? value.toJSON() : value
  return typeof json === 'object' && json !== null ? json : {}
}
