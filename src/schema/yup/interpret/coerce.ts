// The conversion that each scalar starts with. As in Yup, what cannot be converted becomes NaN or
// an invalid date, or stays as it is, so that users' transforms find what they expect.
import { types } from 'node:util'
import { toDay } from '../../../yup/day-text.js'
import { toDecimal } from '../../../yup/decimal-text.js'
import { isTickedBox, parseBoolean } from '../../text/boolean.js'
import type { Source } from '../../contract.js'
import { parseDate, parseDateFrom, restorePlus } from '../../text/date.js'
import { parseNumber } from '../../text/number.js'
import type { ScalarDescription } from '../describe/description.js'
import { printed } from './from-handler.js'
import type { Mode } from './mode.js'

/** Converts a value that is neither `null` nor `undefined`. */
type Coercer = (value: unknown) => unknown

/** `strict()` spares what the source has no other way to write: all in text, and a date in JSON. */
export function isCoerced({ kind }: ScalarDescription, { strict, text, source }: Mode): boolean {
  return !strict || text || (kind === 'date' && source === 'json')
}

export function coercerOf({ kind, rules }: ScalarDescription, { source, text }: Mode): Coercer {
  if (source === 'output' && kind === 'decimal') {
    const scale = rules.find((rule) => rule.kind === 'scale')?.params?.scale as number | undefined
    return (value) => toDecimal(value, scale)
  }
  if (source === 'output') return FROM_HANDLER[kind]
  if (!text) return FROM_JSON[kind]
  if (kind === 'boolean') return (value) => isTickedBox(value, source) || booleanFromText(value)
  if (kind === 'date') return (value) => dateFromText(source, value)
  if (rules.some((rule) => rule.kind === 'pattern' && rule.format === 'datetime')) {
    return (value) => (typeof value === 'string' ? restorePlus(source, value) : toString(value))
  }
  return FROM_JSON[kind]
}

function toString(value: unknown): unknown {
  // A larger number may have been rounded already, and an id must not become its neighbour.
  const exact = typeof value === 'number' && Math.abs(value) <= Number.MAX_SAFE_INTEGER
  return exact || typeof value === 'boolean' || typeof value === 'bigint' ? String(value) : value
}

function toNumber(value: unknown): unknown {
  if (typeof value === 'string') return parseNumber(value) ?? NaN
  return typeof value === 'number' ? value : NaN
}

function toBoolean(value: unknown): unknown {
  if (typeof value !== 'string' && typeof value !== 'number') return value
  return /^(?:true|false|1|0)$/i.test(String(value)) ? parseBoolean(String(value)) : value
}

function toDate(value: unknown): unknown {
  if (typeof value === 'string') return parseDate(value) ?? new Date(NaN)
  if (!types.isDate(value)) return new Date(NaN)
  // A subclass could write itself in its own way.
  return value.constructor === Date ? value : new Date(value.getTime())
}

function booleanFromText(value: unknown): unknown {
  return typeof value === 'string' ? (parseBoolean(value) ?? value) : toBoolean(value)
}

function dateFromText(source: Source, value: unknown): unknown {
  return typeof value === 'string' ? (parseDateFrom(source, value) ?? new Date(NaN)) : toDate(value)
}

const asItIs = (value: unknown) => value

const FROM_JSON = {
  string: toString,
  number: toNumber,
  boolean: toBoolean,
  date: toDate,
  day: toDay,
  decimal: asItIs,
}

const FROM_HANDLER: Record<ScalarDescription['kind'], Coercer> = {
  day: toDay,
  decimal: toDecimal,
  string: (value) => toString(printed(value)),
  boolean: (value) => toBoolean(printed(value)),
  number(value) {
    const text = printed(value)
    if (text === null) return text
    const number = toNumber(text)
    // A 64-bit id must not go out as its neighbour.
    const rounded =
      !Number.isSafeInteger(number) && typeof text === 'string' && /^[+-]?\d+$/.test(text)
    return rounded ? NaN : number
  },
  date(value) {
    if (value instanceof Date) return value.constructor === Date ? value : toDate(value)
    // Day.js, Luxon and Temporal give ISO 8601 here.
    const { toJSON } = value as { toJSON?: unknown }
    return toDate(typeof toJSON === 'function' ? toJSON.call(value) : value)
  },
}
