import type {
  ArrayDescription,
  Description,
  ObjectDescription,
  RecordDescription,
  TupleDescription,
} from '../yup/describe/description.js'
import { keepsContent } from '../yup/describe/kinds.js'
import { anyOf, withoutNull } from './any-of-all-of.js'
import { boundsOf } from './bounds.js'
import { objectOf } from './inspect.js'
import { isRequired, type Position } from './presence.js'
import type { JsonSchema } from './types.js'

/** Gives `undefined` for a field that does not cross the wire in that view. */
export type Convert = (description: Description, at: Position) => JsonSchema | undefined

/** The schema of what holds other values, `null` aside. `convert` gives those of its parts. */
export function containerSchema(
  description: ObjectDescription | ArrayDescription | TupleDescription | RecordDescription,
  { view, strict }: Position,
  convert: Convert,
): JsonSchema {
  const item = (inner: Description | undefined): JsonSchema =>
    (inner && convert(inner, { view, strict })) ?? {}
  if (description.kind === 'object') return objectSchema(description, { view, strict }, convert)
  if (description.kind === 'record') {
    const keys = description.keys && convert(description.keys, { view, strict: true })
    return {
      type: 'object',
      additionalProperties: item(description.values),
      ...(keys && { propertyNames: withoutNull(keys) }),
      ...boundsOf(description),
    }
  }
  if (description.kind === 'array') {
    return { type: 'array', items: item(description.item), ...boundsOf(description) }
  }
  return { type: 'array', ...tupleKeywords(description.items.map(item)) }
}

/** The keywords of an array with exactly these items. */
export function tupleKeywords(items: readonly JsonSchema[]): JsonSchema {
  const length = { minItems: items.length, maxItems: items.length }
  if (items.length < 2) return { items: items[0] ?? {}, ...length }
  // `items` applies to nothing here, but linters refuse an array without it. hey-api takes a plain
  // one for one more item, and orval cannot write a bare union there. Both cope with an `allOf`.
  const any = anyOf(items)
  return { prefixItems: items, items: { allOf: [any, any] }, ...length }
}

function objectSchema(description: ObjectDescription, at: Position, convert: Convert): JsonSchema {
  if (keepsContent(description, at.view === 'output'))
    return { type: 'object', additionalProperties: true }
  // `camelCase()` and `from()` let a field arrive under another key.
  const renames =
    at.view === 'input' &&
    !at.strict &&
    description.transforms.some(({ kind }) => kind === 'keys' || kind === 'from')
  const closed = !renames && description.rules.some(({ kind }) => kind === 'closed')
  const inside = { ...at, parent: description }
  const fields = description.fields.flatMap(({ key, description: field }) => {
    // A `ref()` is not for a client to send, but its key is not an unknown one.
    const schema = convert(field, inside) ?? (closed && field.kind === 'ref' && {})
    return schema ? { name: key, schema, required: !renames && isRequired(field, inside) } : []
  })
  return {
    ...objectOf(fields),
    ...((closed || at.view === 'output') && { additionalProperties: false }),
  }
}
