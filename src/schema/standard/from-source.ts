// Reading one level of a value, the same way whether it is being matched or copied.
import type { Source } from '../contract.js'
import { textList } from '../text/list.js'
import { fromText, isAbsentWhenEmpty, kindOf, takes } from './match-scalar.js'
import { variantsOf, type ObjectVariant, type Shape, type Variant } from './shape.js'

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
  const kinds = items.map(kindOf)
  const allNumbers = kinds.every(
    (kind) => kind === 'number' || kind === 'bigint' || kind === 'opaque',
  )
  return textList(value, source, { allNumbers, someDate: kinds.includes('date') })
}
