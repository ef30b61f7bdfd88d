import type {
  ArrayDescription,
  Description,
  ObjectDescription,
  TupleDescription,
} from '../yup/describe/description.js'
import { keepsContent } from '../yup/describe/kinds.js'
import { boundsOf } from './bounds.js'
import { isRequired, type Position } from './presence.js'
import type { JsonSchema } from './types.js'

type Convert = (description: Description, at: Position) => JsonSchema | undefined

/** The schema of an object, an array or a tuple, `null` aside. `convert` gives those of its parts. */
export function containerSchema(
  description: ObjectDescription | ArrayDescription | TupleDescription,
  { view, strict }: Position,
  convert: Convert,
): JsonSchema {
  const item = (inner: Description | undefined): JsonSchema =>
    (inner && convert(inner, { view, strict })) ?? {}
  if (description.kind === 'object') return objectSchema(description, { view, strict }, convert)
  if (description.kind === 'array') {
    return { type: 'array', items: item(description.item), ...boundsOf(description) }
  }
  const { length } = description.items
  const prefix = length > 0 && { prefixItems: description.items.map(item) }
  // Some OpenAPI tools refuse any array that has no `items`.
  return { type: 'array', ...prefix, items: {}, minItems: length, maxItems: length }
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
    return schema ? { key, schema, required: isRequired(field, inside) } : []
  })
  const required = fields.flatMap((field) => (field.required && !renames ? field.key : []))
  return {
    type: 'object',
    properties: Object.fromEntries(fields.map(({ key, schema }) => [key, schema])),
    ...(required.length > 0 && { required }),
    ...((closed || at.view === 'output') && { additionalProperties: false }),
  }
}
