import type { Description, ValueDescription } from '../yup/describe/description.js'
import { containerSchema, type Convert } from './container.js'
import { embed } from './embed.js'
import { unionSchema, variantSchema } from './union-schema.js'
import type { Position } from './presence.js'
import { bareType, scalarSchema } from './scalar-schema.js'
import { needsEmpty } from './string-keywords.js'
import { isLibrarySchema, isRecord, type JsonSchema, type View, type Converter } from './types.js'

/** What a schema says of a value that is present and not `null`. */
export function valueSchema(
  description: ValueDescription,
  at: Position,
  convert: Convert,
): JsonSchema {
  const loose = isTransformed(description, at)
  switch (description.kind) {
    case 'union':
      return loose ? {} : unionSchema(description, at, convert)
    case 'variant':
      return loose ? { type: 'object' } : variantSchema(description, at, convert)
    case 'object':
    case 'record':
    case 'array':
    case 'tuple': {
      const schema = containerSchema(description, at, convert)
      if (!loose) return schema
      const { type, properties, items = {} } = schema
      return type === 'array'
        ? { type, items }
        : { type, ...(isRecord(properties) && { properties }) }
    }
    default:
      return loose ? bareType(description) : scalarSchema(description, at.strict)
  }
}

/** Whether `''` needs a choice of its own, beside what `valueSchema` gives. */
export function allowsEmptyToo(description: ValueDescription, at: Position): boolean {
  const described = !description.meta?.jsonSchema && !isTransformed(description, at)
  return described && description.kind === 'string' && needsEmpty(description)
}

/** What `meta({ jsonSchema })` puts in place of the generated schema. */
export function overrideOf(
  { meta }: Exclude<Description, { kind: 'ref' }>,
  view: View,
  convert: Converter,
): JsonSchema | undefined {
  const given = meta?.jsonSchema
  if (given === undefined) return undefined
  const schema: unknown =
    typeof given === 'function' && !isLibrarySchema(given) ? given(view) : given
  if (isLibrarySchema(schema)) return convert(schema, view)
  if (isRecord(schema)) return embed(schema, view, convert)
  throw new TypeError('meta({ jsonSchema }) takes an object, or a function that returns one.')
}

/** The rules hold for what a user's transform gives, and so say nothing of what is sent to it. */
function isTransformed({ transforms }: ValueDescription, { view, strict }: Position): boolean {
  return view === 'input' && !strict && transforms.some(({ kind }) => kind === 'custom')
}
