// OpenAPI 3.0 has its own dialect of JSON Schema. What that cannot say is left out, so the result
// allows every value that the schema did, and perhaps more.
import { anyOf, distinct } from '../../schema/json-schema/any-of-all-of.js'
import { isRecord, type JsonSchema } from '../../schema/json-schema/types.js'

// These mean the same in both dialects, and hold no schema.
const SAME =
  /^(?:x-.*|title|description|default|example|deprecated|readOnly|writeOnly|format|pattern|enum|required|multipleOf|uniqueItems|(?:min|max)(?:imum|Length|Items|Properties)|discriminator|xml|externalDocs)$/

// In 3.0, `nullable` counts only beside a `type`.
const NULL = { type: 'object', nullable: true, enum: [null] }

export function toSchema30(given: unknown): JsonSchema {
  if (!isRecord(given) || (Array.isArray(given.enum) && given.enum.length === 0)) {
    return given === true ? {} : { not: {} }
  }
  const { $ref, examples, contentSchema } = given
  if ($ref && Object.keys(given).length === 1) return { $ref }

  const type = typeKeywords(given)
  const choices = [type.anyOf, ...choicesOf(given)].filter(Array.isArray)
  const isTagged = Array.isArray(given.oneOf) && given.discriminator
  const [firstChoice, ...otherChoices] = choices
  const allOf = [
    ...($ref ? [{ $ref }] : []),
    ...listed(given.allOf).map(toSchema30),
    ...otherChoices.map((other) => ({ anyOf: other })),
  ]
  const schema: JsonSchema = {
    ...type,
    ...Object.fromEntries(Object.entries(given).filter(([keyword]) => SAME.test(keyword))),
    ...('const' in given && { enum: [given.const] }),
    ...bound(given, 'minimum', 'exclusiveMinimum', Math.max),
    ...bound(given, 'maximum', 'exclusiveMaximum', Math.min),
    ...(type.type === 'array' && { items: itemsOf(given) }),
    ...objectKeywords(given),
    ...(firstChoice && { anyOf: firstChoice }),
    // Their tags keep these apart, however loose the rest of them becomes.
    ...(isTagged ? { oneOf: listed(given.oneOf).map(toSchema30) } : {}),
    ...(allOf.length > 0 && { allOf }),
    ...(isExact(given.not) && { not: toSchema30(given.not) }),
    ...(listed(examples).length > 0 && { example: listed(examples)[0] }),
    ...(given.contentEncoding === 'base64' && { format: 'byte' }),
    ...(isRecord(contentSchema) && { 'x-contentSchema': toSchema30(contentSchema) }),
  }
  if (listed(schema.required).length === 0) delete schema.required
  if (!isTagged) delete schema.discriminator
  return schema
}

function listed(value: unknown): unknown[] {
  return Array.isArray(value) ? value : []
}

/** There is one `type`, and `null` is not one. */
function typeKeywords(schema: JsonSchema): JsonSchema {
  const all = [schema.type ?? []].flat()
  const types = all.filter((type) => type !== 'null')
  const nullable = types.length < all.length && { nullable: true }
  if (types.length === 0) return nullable ? NULL : {}
  if (types.length === 1) return { type: types[0], ...nullable }
  const { items, prefixItems, maxItems } = schema
  const of = (type: unknown): JsonSchema =>
    toSchema30({ type, ...(type === 'array' && { items, prefixItems, maxItems }) })
  return { anyOf: all.map(of) }
}

/** Once they are looser, a value may match two members of a `oneOf`, which would refuse it. */
function choicesOf(schema: JsonSchema): unknown[][] {
  return [schema.anyOf, schema.discriminator ? undefined : schema.oneOf]
    .filter(Array.isArray)
    .map((members) => distinct(members.map(toSchema30)))
}

/** An exclusive bound is a flag on the inclusive one, so only the tighter of the two is kept. */
function bound(
  schema: JsonSchema,
  inclusive: string,
  exclusive: string,
  tighter: (...limits: number[]) => number,
): JsonSchema {
  const limit = schema[exclusive]
  if (typeof limit !== 'number') return {}
  const isTighter = tighter(limit, (schema[inclusive] ?? limit) as number) === limit
  return isTighter ? { [inclusive]: limit, [exclusive]: true } : {}
}

/** A tuple becomes a list, each item of which may be any of the tuple's. */
function itemsOf({ prefixItems, items = true, maxItems }: JsonSchema): JsonSchema {
  const leading = listed(prefixItems)
  const hasRest = leading.length === 0 || !((maxItems as number) <= leading.length)
  return unionOf(hasRest ? [...leading, items] : leading)
}

function objectKeywords(schema: JsonSchema): JsonSchema {
  const { properties, patternProperties = {}, additionalProperties: others } = schema
  const named = Object.entries(properties ?? {}).map(([key, one]) => [key, toSchema30(one)])
  // A key that a pattern spoke for is now one of the others.
  const patterned = Object.values(patternProperties as JsonSchema)
  const isFlag = typeof others === 'boolean' && (others || patterned.length === 0)
  const rest = others === false ? patterned : [...patterned, others]
  return {
    ...(isRecord(properties) && { properties: Object.fromEntries(named) }),
    ...(others !== undefined && { additionalProperties: isFlag ? others : unionOf(rest) }),
  }
}

function unionOf(schemas: readonly unknown[]): JsonSchema {
  return anyOf(schemas.map(toSchema30))
}

/** Whether nothing of it is left out. Under `not`, a looser schema would refuse more. */
function isExact(schema: unknown): boolean {
  if (!isRecord(schema)) return false
  return Object.keys(schema).every((key) => SAME.test(key) || key === 'type' || key === 'const')
}
