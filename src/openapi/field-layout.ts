// Parameters, headers and form fields are all text, with a schema that says how it is read.
import { anyOf, withoutNull } from '../schema/json-schema/any-of-all-of.js'
import { takesJsonText, valuesOf, type Property } from '../schema/json-schema/inspect.js'
import { isRecord, type JsonSchema } from '../schema/json-schema/types.js'
import type { Header } from './types.js'

/** How a value is laid out in text: `a=1`, `a=1&a=2`, `a[b]=1`, or as JSON. */
type Layout = 'scalar' | 'list' | 'nested' | 'json'

export function layoutOf(schema: JsonSchema): Layout {
  if (takesJsonText(schema)) return 'json'
  const is = (one: JsonSchema, type: string): boolean => valuesOf(one, 'type').includes(type)
  if (is(schema, 'object')) return 'nested'
  if (!is(schema, 'array')) return 'scalar'
  return itemsOf(schema).some((item) => is(item, 'object') || is(item, 'array')) ? 'nested' : 'list'
}

export function itemsOf(schema: JsonSchema): JsonSchema[] {
  return [...valuesOf(schema, 'items'), ...valuesOf(schema, 'prefixItems')].filter(isRecord)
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
