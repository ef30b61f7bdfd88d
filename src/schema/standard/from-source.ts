// Reading one level of a value, the same way whether it is being matched or copied.
import { JsonPart, type Source } from '../contract.js'
import { isTickedBox } from '../text/boolean.js'
import { jsonText } from '../text/json.js'
import { textList } from '../text/list.js'
import { fromHandler } from './from-handler.js'
import { fromText, isAbsentWhenEmpty, kindOf, takes } from './match-scalar.js'
import { isContainer, variantsOf, type ObjectVariant, type Shape, type Variant } from './shape.js'

/** What becomes of a key that is not a field. */
export function shapeOfOther(
  key: string,
  { patterns, rest }: ObjectVariant,
): ObjectVariant['rest'] {
  return patterns.find(([matches]) => matches(key))?.[1] ?? rest
}

/**
 * Turns what a source sent into the declared scalar or array, or into a `JsonPart` where it is JSON
 * text for an object or array. Anything else stays as it is.
 */
export function fromSource(
  given: unknown,
  variants: readonly Variant[],
  source: Source | 'output',
): unknown {
  if (given === undefined || given === null || given instanceof JsonPart) return given
  if (source === 'output') return fromHandler(given, variants)
  if (source !== 'json' && given === '' && isAbsentWhenEmpty(variants)) return undefined
  const value = typeof given === 'string' ? fromText(given, variants, source) : given
  if (source === 'json') return value

  const lists = variants.filter((variant) => variant.kind === 'list')
  if (!lists.length && isTickedBox(value, source) && wantsBoolean(variants)) return true
  if (!variants.some(isContainer) || variants.some((variant) => takes(variant, value))) return value
  const wantsObject = variants.some(({ kind }) => kind === 'object')
  const parsed = wantsObject ? jsonText(given, source, 'object') : undefined
  if (parsed || !lists.length) return parsed ?? value
  const items = lists.flatMap(({ leading, rest }) => [...leading, rest])
  return jsonText(given, source, 'array') ?? listFrom(given, items, source)
}

function wantsBoolean(variants: readonly Variant[]): boolean {
  const kinds = variants.map(kindOf)
  return kinds.includes('boolean') && !kinds.includes('any')
}

function listFrom(value: unknown, shapes: readonly Shape[], source: Source): unknown {
  const items = variantsOf(shapes)
  if (value === '' && isAbsentWhenEmpty(items)) return undefined
  const kinds = items.map(kindOf)
  return textList(value, source, {
    allNumbers: kinds.every((kind) => kind === 'number' || kind === 'bigint' || kind === 'opaque'),
    someDate: kinds.includes('date'),
    choices: items.every((item) => item.kind === 'literal')
      ? items.flatMap((item) => item.value ?? [])
      : undefined,
  })
}
