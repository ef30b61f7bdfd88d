// Parameters, headers and form fields are all text, with a schema that says how it is read.
import { anyOf, withoutNull } from '../schema/json-schema/any-of-all-of.js'
import {
  allWithin,
  innerSchemas,
  hasType,
  valuesOf,
  type Property,
} from '../schema/json-schema/inspect.js'
import { JSON_TEXT, type JsonSchema } from '../schema/json-schema/types.js'
import type { Header } from './types.js'

/**
 * How a value is laid out in text: `a=1`, `a=1&a=2`, `a[b]=1`, or as JSON. A `deep` one has objects
 * or arrays inside it, for which OpenAPI has no style.
 */
type Layout = 'scalar' | 'list' | 'object' | 'json' | 'deep'

export function layoutOf(schema: JsonSchema): Layout {
  const holds = (one: JsonSchema): boolean => hasType(one, 'object') || hasType(one, 'array')
  if (innerSchemas(schema).some(holds)) return 'deep'
  if (valuesOf(schema, JSON_TEXT).length > 0) return 'json'
  if (hasType(schema, 'object')) return 'object'
  return hasType(schema, 'array') ? 'list' : 'scalar'
}

/**
 * One field for each part that `partsOf` gives, as `filter[tags]`, and so on down. A field for which
 * it gives none stays whole, and so does one that holds itself.
 */
export function spreadField(field: Property, partsOf: (field: Property) => Property[]): Property[] {
  const parts = partsOf(field)
  if (parts.length === 0 || holdsItself(field.schema)) return [field]
  return parts.flatMap(({ name, schema, required }) => {
    const part = { name: `${field.name}[${name}]`, schema, required: field.required && required }
    return spreadField(part, partsOf)
  })
}

function holdsItself(schema: JsonSchema): boolean {
  const own = valuesOf(schema, '$ref')
  const inner = innerSchemas(schema).flatMap(allWithin)
  return inner.some((one) => valuesOf(one, '$ref').some((other) => own.includes(other)))
}

/** Tools show a parameter's own description, not that of its schema. */
export function fieldOf({ schema, required }: Property): Header & { schema: JsonSchema } {
  const [description] = valuesOf(schema, 'description') as string[]
  return {
    ...(description !== undefined && { description }),
    required,
    ...(valuesOf(schema, 'deprecated').includes(true) && { deprecated: true }),
    schema: { ...withoutEmpty(withoutNull(schema)), description: undefined },
  }
}

/** `email=` passes `email()`, but as a choice of its own it would only hide the field's type. */
function withoutEmpty(schema: JsonSchema): JsonSchema {
  const { anyOf: choices, ...rest } = schema
  if (!Array.isArray(choices) || schema.default === '') return schema
  const kept = (choices as JsonSchema[]).filter((one) => one.const !== '' || 'type' in one)
  return { ...anyOf(kept), ...rest }
}
