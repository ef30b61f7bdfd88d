import type { MixedDescription, Rule, ScalarDescription } from '../yup/describe/description.js'
import { isTypeOf } from '../yup/describe/kinds.js'
import { boundsOf } from './bounds.js'
import { NOTHING } from './any-of-all-of.js'
import { passes, stringKeywords } from './string-keywords.js'
import { FILE_TYPES, type JsonSchema } from './types.js'

type Leaf = ScalarDescription | MixedDescription

/** The JSON type of a schema, whatever its rules say. */
export function bareType(description: Leaf): JsonSchema {
  const { kind } = description
  if (kind === 'mixed') return description.type === 'file' ? FILE : {}
  return { type: kind === 'number' || kind === 'boolean' ? kind : 'string' }
}

// OpenAPI 3.1 needs no `format` here, but it is what most tools take for a file.
const FILE = { type: 'string', format: 'binary' }

/** The schema of a value that holds no other, `null` aside. */
export function scalarSchema(description: Leaf, strict: boolean): JsonSchema {
  const { kind, rules, oneOf, notOneOf } = description
  const has = (wanted: string): boolean => rules.some((rule) => rule.kind === wanted)
  const type = has('integer') ? { type: 'integer' } : bareType(description)
  const typed = (value: unknown): boolean => isPrimitive(value) && isTypeOf(description, value)

  const listed = has('isTrue') || has('isFalse') ? [true, false] : oneOf?.values
  // Yup compares by identity, so JSON cannot stand for a date or an object in the list.
  if (listed?.every((value) => value == null || isPrimitive(value)) && !oneOf?.references.length) {
    const values = listed.filter((value) => typed(value) && passes(description, value))
    if (values.length === 0) return NOTHING
    return oneOf?.literal ? { ...type, const: values[0] } : { ...type, enum: values }
  }

  const refused = notOneOf?.values.filter(typed) ?? []
  return {
    ...type,
    ...(type === FILE && fileKeywords(description)),
    ...(kind === 'date' && { format: 'date-time' }),
    ...(kind === 'day' && dayKeywords(description)),
    ...(kind === 'decimal' && decimalKeywords(description)),
    ...(kind === 'string' ? stringKeywords(description, strict) : boundsOf(description)),
    ...(refused.length > 0 && { not: { enum: refused } }),
  }
}

/** What the rules of some kinds were given, such as `min` or `maxSize`. */
function paramsOf({ rules }: Leaf, kinds: readonly Rule['kind'][]): JsonSchema {
  const params = rules.map((rule) => kinds.includes(rule.kind) && rule.params)
  return Object.assign({}, ...params) as JsonSchema
}

function dayKeywords(description: Leaf): JsonSchema {
  const { min, max } = paramsOf(description, ['textBound'])
  return { format: 'date', formatMinimum: min, formatMaximum: max }
}

/** JSON Schema cannot compare text as a number, so the bounds are only told. */
function decimalKeywords(description: Leaf): JsonSchema {
  const { min, max, scale = '' } = paramsOf(description, ['textBound', 'scale'])
  const fraction = scale === 0 ? '' : String.raw`(?:\.\d{1,${scale}})?`
  const bounds = [min && `at least ${min}`, max && `at most ${max}`].filter(Boolean)
  return {
    pattern: String.raw`^-?\d+${fraction}$`,
    ...(bounds.length > 0 && { $comment: `Must be ${bounds.join(' and ')}` }),
  }
}

/** Of binary content, OpenAPI counts `maxLength` in bytes. */
function fileKeywords(description: Leaf): JsonSchema {
  const { maxSize, types } = paramsOf(description, ['custom'])
  const accepted = typeof types === 'string' ? types.split(', ') : []
  return {
    ...(Number.isFinite(maxSize) && { maxLength: Math.floor(maxSize as number) }),
    ...fileTypeKeywords(accepted),
  }
}

/** Generators no longer see a file in a schema that has a choice of `contentMediaType`. */
export function fileTypeKeywords(types: readonly string[]): JsonSchema {
  if (types.length < 2) return types[0] ? { contentMediaType: types[0] } : {}
  return { [FILE_TYPES]: types }
}

function isPrimitive(value: unknown): boolean {
  return typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)
}
