import { parseBoolean } from '../text/boolean.js'
import type { Source } from '../contract.js'
import { parseDateFrom, restorePlus } from '../text/date.js'
import { parseNumber } from '../text/number.js'
import type { Variant } from './shape.js'

/** Whether a variant that holds no other values takes this one as it is. */
export function takes(variant: Variant, value: unknown): boolean {
  switch (variant.kind) {
    case 'any':
      return true
    case 'opaque':
      return variant.test?.(value) ?? false
    case 'list':
    case 'object':
      return false
    case 'literal':
      return variant.value === value
    case 'date':
      return value instanceof Date
    case 'file':
      return value instanceof Blob
    default: {
      const type = variant.kind === 'datetime' ? 'string' : variant.kind
      return typeof value === type && (variant.test?.(value) ?? true)
    }
  }
}

/**
 * Gives text the first declared type that it spells, unless a variant takes it as text. JSON has
 * numbers and booleans of its own, so there only dates and bigints are read from strings.
 */
export function fromText(text: string, variants: readonly Variant[], source: Source): unknown {
  if (variants.some(({ kind }) => kind === 'datetime')) text = restorePlus(source, text)
  const spelt: [Variant, unknown][] = []
  for (const variant of variants) {
    const value = parse(text, kindOf(variant), source)
    if (value !== undefined) spelt.push([variant, value])
  }
  // A library's rules run only where there is a choice.
  if (!spelt.length || variants.some((one) => takes(one, text))) return text
  const taken =
    spelt.length > 1 ? spelt.find(([variant, value]) => takes(variant, value)) : undefined
  // Out of bounds, it is still a number, so that the library's message names the bound.
  return (taken ?? spelt[0]!)[1]
}

/** Whether `fromText` may give anything but a string. */
export function parsesText(variants: readonly Variant[], source: Source): boolean {
  const kinds = source === 'json' ? STRINGS_IN_JSON : NEVER_EMPTY
  return variants.some((variant) => kinds.has(kindOf(variant)))
}

/** Whether empty text means that the value was left out, as it does in a form. */
export function isAbsentWhenEmpty(variants: readonly Variant[]): boolean {
  const kinds = variants.map(kindOf)
  return (
    kinds.some((kind) => NEVER_EMPTY.has(kind)) &&
    !kinds.includes('any') &&
    !variants.some((variant) => takes(variant, ''))
  )
}

const STRINGS_IN_JSON = new Set(['bigint', 'date'])
const NEVER_EMPTY = new Set(['number', 'bigint', 'boolean', 'date', 'file'])

export const kindOf = (variant: Variant): string =>
  variant.kind === 'literal' ? typeof variant.value : variant.kind

// Reading a bigint takes more than linear time.
const INTEGER = /^[+-]?\d{1,1000}$/

function parse(text: string, kind: string, source: Source): unknown {
  if (kind === 'date') return parseDateFrom(source, text)
  if (kind === 'bigint') return INTEGER.test(text) ? BigInt(text) : undefined
  if (source === 'json') return undefined
  if (kind === 'boolean') return parseBoolean(text)
  if (kind !== 'number') return undefined
  const number = parseNumber(text)
  const rounded = !Number.isSafeInteger(number) && INTEGER.test(text) && String(number) !== text
  return rounded ? undefined : number
}
