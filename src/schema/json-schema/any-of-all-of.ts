import { isDeepStrictEqual } from 'node:util'
import type { JsonSchema } from './types.js'

export const NOTHING: JsonSchema = { not: {} }
export const NOT_NULL: JsonSchema = { not: { type: 'null' } }

const isAnything = (schema: JsonSchema): boolean => Object.keys(schema).length === 0

export function distinct<Value>(values: readonly Value[]): Value[] {
  return values.filter(
    (one, index) => values.findIndex((other) => isDeepStrictEqual(one, other)) === index,
  )
}

/** What at least one of the schemas allows. */
export function anyOf(schemas: readonly JsonSchema[]): JsonSchema {
  if (schemas.some(isAnything)) return {}
  const choices = distinct(
    schemas.flatMap((one) =>
      one.anyOf && Object.keys(one).length === 1 ? (one.anyOf as JsonSchema[]) : [one],
    ),
  )
  return choices.length > 1 ? { anyOf: choices } : (choices[0] ?? NOTHING)
}

/** What all of the schemas allow. */
export function allOf(schemas: readonly JsonSchema[]): JsonSchema {
  const parts = distinct(schemas.filter((one) => !isAnything(one)))
  if (parts.length < 2) return parts[0] ?? {}
  // The keywords of objects and arrays change their meaning when they get new neighbours.
  const merged: JsonSchema = Object.assign({}, ...parts)
  const fits = (part: JsonSchema): boolean =>
    Object.entries(part).every(([key, value]) => typeof value !== 'object' && value === merged[key])
  return parts.every(fits) ? merged : { allOf: parts }
}

/** The schema, or `null`. */
export function orNull(schema: JsonSchema): JsonSchema {
  const { type, enum: values } = schema
  const applies = ['$ref', 'allOf', 'anyOf', 'oneOf', 'const', 'not', 'if'].some(
    (key) => key in schema,
  )
  if (applies || typeof type !== 'string' || type === 'null')
    return anyOf([schema, { type: 'null' }])
  return {
    ...schema,
    type: [type, 'null'],
    ...(Array.isArray(values) && { enum: [...values, null] }),
  }
}

/** The schema without its choice of `null`, which a query or a header cannot carry. */
export function withoutNull(schema: JsonSchema): JsonSchema {
  const { anyOf: choices, ...rest } = schema
  if (Array.isArray(choices)) {
    const kept = (choices as JsonSchema[]).filter(({ type }) => type !== 'null').map(withoutNull)
    return { ...anyOf(kept), ...withoutNull(rest) }
  }
  if (Array.isArray(rest.type)) {
    const types = rest.type.filter((type) => type !== 'null')
    if (types.length > 0) rest.type = types.length > 1 ? types : types[0]
  }
  if (Array.isArray(rest.enum) && rest.enum.length > 1) {
    rest.enum = rest.enum.filter((value) => value !== null)
  }
  if (rest.default === null) delete rest.default
  return rest
}
