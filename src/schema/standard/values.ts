// Reading one level of a value, the same way whether it is being matched or copied.
import { JsonPart, type Source } from '../contract.js'
import { fromText, isAbsentWhenEmpty, kindOf, takes } from './scalar.js'
import { variantsOf, type ObjectVariant, type Shape, type Variant } from './shape.js'

/** Reads through a class's getters, but never finds `constructor` or `toString` by inheritance. */
export function fieldOf(value: object, key: string): unknown {
  if (key in Object.prototype && !Object.hasOwn(value, key)) return undefined
  return (value as Record<string, unknown>)[key]
}

/** What becomes of a key that is not a field. */
export function shapeOfOther(
  key: string,
  { patterns, rest }: ObjectVariant,
): ObjectVariant['rest'] {
  return patterns.find(([pattern]) => key.search(pattern) >= 0)?.[1] ?? rest
}

/** Turns what a source sent into the declared scalar or array. Anything else stays as it is. */
export function fromSource(
  given: unknown,
  variants: readonly Variant[],
  source: Source | 'output',
): unknown {
  if (source === 'output' || given === undefined || given === null) return given
  if (source !== 'json' && given === '' && isAbsentWhenEmpty(variants)) return undefined
  const value = typeof given === 'string' ? fromText(given, variants, source) : given
  if (source === 'json') return value

  const lists = variants.filter((variant) => variant.kind === 'list')
  if (!lists.length || variants.some((variant) => takes(variant, value))) return value
  return listFrom(
    given,
    lists.flatMap(({ leading, rest }) => [...leading, rest]),
    source,
  )
}

function listFrom(value: unknown, shapes: readonly Shape[], source: Source): unknown {
  const items = variantsOf(shapes)
  if (value === '' && isAbsentWhenEmpty(items)) return undefined
  const entries = entriesOf(value)
  const kinds = items.map(kindOf)
  // An HTTP date has a comma of its own.
  const inHeader = source === 'header' && !kinds.includes('date')
  const numbers = kinds.every((kind) => kind === 'number' || kind === 'bigint' || kind === 'opaque')
  const split = inHeader ? splitHeader : numbers ? splitNumbers : undefined
  if (!entries || !split) return entries ?? value
  return entries.flatMap((entry) => (typeof entry === 'string' ? split(entry) : [entry]))
}

function entriesOf(value: unknown): unknown[] | undefined {
  if (Array.isArray(value)) return value
  if (typeof value !== 'object' || value instanceof Blob || value instanceof JsonPart)
    return [value]
  const keys = Object.keys(value!)
  return keys.length && keys.every((key) => INDEX.test(key)) ? Object.values(value!) : undefined
}

const INDEX = /^(?:0|[1-9]\d{0,8})$/
const splitNumbers = (text: string) => text.split(',')
const MEMBER = /(?:"(?:[^"\\]|\\.?)*(?:"|$)|[^,"])+/gs

function splitHeader(text: string): string[] {
  return (text.match(MEMBER) ?? []).map((member) => member.trim()).filter(Boolean)
}
