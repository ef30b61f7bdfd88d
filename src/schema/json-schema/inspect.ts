// Reads a JSON Schema through its references and choices, before components are resolved.
import { allOf, anyOf } from './any-of-all-of.js'
import { reachable } from './graph.js'
import { groupBy } from './group-by.js'
import { Definition, isRecord, type JsonSchema } from './types.js'

export interface Property {
  readonly name: string
  readonly schema: JsonSchema
  readonly required: boolean
}

/** The schema, and each that applies to the same value by a reference or a combination. */
function partsOf(schema: JsonSchema, seen = new Set<JsonSchema>()): JsonSchema[] {
  if (seen.has(schema)) return []
  seen.add(schema)
  const { $ref } = schema
  const referred = $ref instanceof Definition ? [$ref.notes, $ref.body] : []
  const inner = [...referred, schema.allOf, schema.anyOf, schema.oneOf].flat().filter(isRecord)
  return [schema, ...inner.flatMap((part) => partsOf(part, seen))]
}

/** Every value that the schema, or a part of it, gives for a keyword. */
export function valuesOf(schema: JsonSchema, keyword: keyof JsonSchema): unknown[] {
  return partsOf(schema).flatMap((part) => part[keyword] ?? [])
}

export function hasType(schema: JsonSchema, type: string): boolean {
  return valuesOf(schema, 'type').includes(type)
}

/** The schemas of an array's items. */
export function itemsOf(schema: JsonSchema): JsonSchema[] {
  return [...valuesOf(schema, 'items'), ...valuesOf(schema, 'prefixItems')].filter(isRecord)
}

/** The schemas of an array's items, and of an object's values, named or not. */
export function innerSchemas(schema: JsonSchema): JsonSchema[] {
  const named = [...valuesOf(schema, 'properties'), ...valuesOf(schema, 'patternProperties')]
  const fields = named.flatMap((byName) => Object.values(byName as JsonSchema))
  return [...itemsOf(schema), ...fields, ...valuesOf(schema, 'additionalProperties')].filter(
    isRecord,
  )
}

/** The schema, and those of all the values inside it, at any depth. */
export function allWithin(schema: JsonSchema): JsonSchema[] {
  return [...reachable([schema], innerSchemas)]
}

/** The properties that an object schema names. */
export function propertiesOf(schema: JsonSchema, around: readonly JsonSchema[] = []): Property[] {
  if (around.includes(schema)) return []
  const of = (inner: unknown): Property[][] =>
    [inner]
      .flat()
      .filter((part): part is JsonSchema => isRecord(part) && part.type !== 'null')
      .map((part) => propertiesOf(part, [...around, schema]))
  const required = (schema.required ?? []) as string[]
  const own = Object.entries(schema.properties ?? {}).map(([name, inner]) => ({
    name,
    schema: isRecord(inner) ? inner : {},
    required: required.includes(name),
  }))
  return inAll([
    ...own,
    ...of(schema.$ref instanceof Definition && schema.$ref.body).flat(),
    ...of(schema.allOf).flat(),
    ...inAny(of(schema.anyOf ?? schema.oneOf)),
  ])
}

/** The object that has these properties, and may have others. */
export function objectOf(properties: readonly Property[]): JsonSchema {
  const required = properties.filter((one) => one.required).map(({ name }) => name)
  return {
    type: 'object',
    properties: Object.fromEntries(properties.map(({ name, schema }) => [name, schema])),
    ...(required.length > 0 && { required }),
  }
}

type KeyOf = (name: string) => string

/** The properties of a value that several schemas check, each name once. */
export function inAll(properties: readonly Property[], keyOf?: KeyOf): Property[] {
  return byName(properties, keyOf).map((same) => ({
    name: same[0]!.name,
    schema: allOf(same.map(({ schema }) => schema)),
    required: same.some(({ required }) => required),
  }))
}

/** The properties of a value that is one of several, each name once. */
export function inAny(choices: readonly (readonly Property[])[], keyOf?: KeyOf): Property[] {
  return byName(choices.flat(), keyOf).map((same) => ({
    name: same[0]!.name,
    schema: anyOf(same.map(({ schema }) => schema)),
    required: same.length === choices.length && same.every(({ required }) => required),
  }))
}

function byName(properties: readonly Property[], keyOf: KeyOf = String): Property[][] {
  return [...groupBy(properties, ({ name }) => keyOf(name)).values()]
}
