// The JSON Schema of `union()` and `variant()`.
import type {
  Description,
  UnionDescription,
  VariantDescription,
} from '../yup/describe/description.js'
import { allOf, anyOf, NOT_NULL, withoutNull } from './any-of-all-of.js'
import type { Convert } from './container.js'
import { objectOf, propertiesOf, valuesOf } from './inspect.js'
import type { Position } from './presence.js'
import { MEMBER_TAGS, type JsonSchema } from './types.js'

export function unionSchema(
  { members }: UnionDescription,
  at: Position,
  convert: Convert,
): JsonSchema {
  return anyOf(members.map((member) => memberSchema(member, at, convert)))
}

export function variantSchema(
  variant: VariantDescription,
  at: Position,
  convert: Convert,
): JsonSchema {
  const { key, members } = variant
  const entries = [...variant.tags]
  const schemas = members.map((member) => memberSchema(member, at, convert))
  // A reply without its tag may fit several members.
  const isStripped = entries.some(([, { field }]) => 'strip' in field && field.strip)
  if (isStripped && at.view === 'output') return anyOf(schemas)

  const tags = members.map((one) =>
    entries.flatMap(([tag, { member }]) => (member === one ? [tag] : [])),
  )
  const defaulted = entries.find(([, { field }]) => 'default' in field && field.default)?.[1].member
  const mayLackTag = (index: number): boolean =>
    at.view === 'input' && !at.strict && members[index] === defaulted
  const areNames = entries.every(([tag]) => typeof tag === 'string')
  return {
    oneOf: schemas.map((schema, index) => withTag(schema, key, tags[index]!, !mayLackTag(index))),
    ...(areNames && { discriminator: { propertyName: key }, [MEMBER_TAGS]: tags }),
  }
}

/** Whether a value may be absent or `null` is said by the schema around the members. */
function memberSchema(
  member: Description,
  { view, strict }: Position,
  convert: Convert,
): JsonSchema {
  const schema = withoutNull(convert(member, { view, strict }) ?? {})
  delete schema.default
  return Object.keys(schema).length > 0 ? schema : NOT_NULL
}

/** `oneOf` refuses a value that fits two members, so each must insist on its own tags. */
function withTag(member: JsonSchema, name: string, tags: unknown[], required: boolean): JsonSchema {
  const field = propertiesOf(member).find((property) => property.name === name)
  const listed = field ? ['const', 'enum'].flatMap((one) => valuesOf(field.schema, one)) : []
  const insists = listed.length > 0 && listed.every((tag) => tags.includes(tag))
  if (insists && (field!.required || !required)) return member
  return allOf([member, objectOf([{ name, schema: { enum: tags }, required }])])
}
