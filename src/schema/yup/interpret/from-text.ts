// Where text stands for something else: a list, JSON, or nothing.
import type { JsonPart } from '../../contract.js'
import { jsonText } from '../../text/json.js'
import { textList } from '../../text/list.js'
import type {
  ArrayDescription,
  Description,
  TupleDescription,
  ValueDescription,
} from '../describe/description.js'
import { childrenOf, holdsKeys, isFixed, isScalar } from '../describe/kinds.js'
import type { Mode } from './mode.js'
import { targetOf } from '../describe/unwrap-lazy.js'

/** Whether empty text means that the value was left out, as it does in a form. */
export function isAbsentWhenEmpty(description: Description): boolean {
  const { kind } = description
  if (kind === 'mixed') return description.type === 'file'
  if (kind !== 'union') return kind !== 'string' && isScalar(description)
  const { members } = description
  return members.every((one) => isAbsentWhenEmpty(one) || choicesOf(one)?.includes('') === false)
}

/** The JSON in a field's text, if the schema wants an object or an array and has no parser of its own. */
export function jsonInField(
  description: ValueDescription,
  value: unknown,
  { source }: Mode,
): JsonPart | undefined {
  const { kind, transforms } = description
  const wanted = holdsKeys(description)
    ? 'object'
    : kind === 'array' || kind === 'tuple'
      ? 'array'
      : undefined
  if (!wanted || transforms.some((one) => one.kind === 'custom' || one.kind === 'json'))
    return undefined
  return jsonText(value, source, wanted)
}

/** The array that text stands for. Anything else stays as it is. */
export function listFromText(
  description: ArrayDescription | TupleDescription,
  value: unknown,
  { source }: Mode,
): unknown {
  if (value === undefined || value === null) return value
  const items = childrenOf(description).map((item) => behindLazy(item))
  const all = (test: (item: Description) => boolean) => items.length > 0 && items.every(test)
  if (value === '' && all(isAbsentWhenEmpty)) return undefined
  const someDate = items.some(({ kind }) => kind === 'date')
  const choices = all((item) => Boolean(choicesOf(item)))
    ? items.flatMap((item) => choicesOf(item)!)
    : undefined
  return textList(value, source, { allNumbers: all(isPlainNumber), someDate, choices })
}

// `hops` ends a `lazy` that gives itself.
function behindLazy(item: Description, hops = 8): Description {
  const target = item.kind === 'lazy' && hops > 0 && targetOf(item)
  return target ? behindLazy(target, hops - 1) : item
}

// An item's own transform sees the text as it was sent: to it, `1,5` may be one number.
function isPlainNumber(item: Description): boolean {
  const { kind } = item
  return (kind === 'number' || kind === 'decimal' || kind === 'day') && !hasOwnTransform(item)
}

function choicesOf(item: Description): readonly unknown[] | undefined {
  if (!isFixed(item) || hasOwnTransform(item) || item.oneOf?.references.length) return undefined
  return item.oneOf?.values
}

function hasOwnTransform({ transforms }: ValueDescription): boolean {
  return transforms.some(({ kind }) => kind === 'custom')
}
