import type { Description, ValueDescription } from '../yup/describe/description.js'
import { orNull } from './any-of-all-of.js'
import { containerSchema } from './container.js'
import { embed } from './embed.js'
import type { Position } from './presence.js'
import { bareType, scalarSchema } from './scalar-schema.js'
import { needsEmpty } from './string-keywords.js'
import { isRecord, type JsonSchema, type View } from './types.js'

/** What a schema says of a value that is present and not `null`. */
export function valueSchema(
  description: ValueDescription,
  at: Position,
  convert: Parameters<typeof containerSchema>[2],
): JsonSchema {
  const loose = isTransformed(description, at)
  switch (description.kind) {
    case 'object':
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

/** All that is known of a schema whose conditions cannot be listed: any rule may be lifted. */
export function conditionalSchema(description: ValueDescription): JsonSchema {
  const { kind } = description
  if (kind === 'object') return orNull({ type: 'object', additionalProperties: true })
  if (kind === 'array' || kind === 'tuple') return orNull({ type: 'array', items: {} })
  return orNull(bareType(description))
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
): JsonSchema | undefined {
  const given = meta?.jsonSchema
  if (given === undefined) return undefined
  const schema: unknown = typeof given === 'function' ? given(view) : given
  if (isRecord(schema)) return embed(schema, view)
  throw new TypeError('meta({ jsonSchema }) takes an object, or a function that returns one.')
}

/** The rules hold for what a user's transform gives, and so say nothing of what is sent to it. */
function isTransformed({ transforms }: ValueDescription, { view, strict }: Position): boolean {
  return view === 'input' && !strict && transforms.some(({ kind }) => kind === 'custom')
}
