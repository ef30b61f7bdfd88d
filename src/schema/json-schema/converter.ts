import { standardJsonSchema } from '../standard/standard-json-schema.js'
import type { Schema } from '../types.js'
import { describe, isYupSchema } from '../yup/describe/describe.js'
import { embed } from './embed.js'
import { YupConverter } from './from-yup.js'
import type { Converter, JsonSchema, View } from './types.js'

/** A converter for one document. A library that cannot say gives the schema that allows anything. */
export function createConverter(): Converter {
  const known = { input: new Map<Schema, JsonSchema>(), output: new Map<Schema, JsonSchema>() }
  const convert: Converter = (schema, view) => {
    if (!known[view].has(schema)) known[view].set(schema, convertAnew(schema, view))
    return known[view].get(schema)!
  }
  const yup = new YupConverter(convert)

  function convertAnew(schema: Schema, view: View): JsonSchema {
    return isYupSchema(schema)
      ? (yup.convert(describe(schema), { view, strict: false }) ?? {})
      : embed((standardJsonSchema(schema, view) ?? {}) as JsonSchema, view, convert)
  }
  return convert
}
