import type { Schema } from 'yupera'
import { resolveComponents } from '../../../src/schema/json-schema/components.js'
import { createConverter } from '../../../src/schema/json-schema/converter.js'
import { compilerFor } from '../../support/openapi.js'

/** Converts schemas as one document would. Throws unless strict Ajv compiles them all. */
export function convert({ input = [], output = [] }: { input?: Schema[]; output?: Schema[] }) {
  const converter = createConverter()
  const { resolved, schemas } = resolveComponents({
    input: input.map((schema) => converter(schema, 'input')),
    output: output.map((schema) => converter(schema, 'output')),
  })
  const compile = compilerFor({ components: { schemas } } as never)
  for (const schema of [...resolved.input, ...resolved.output, ...Object.values(schemas)])
    compile(schema)
  return { ...resolved, schemas, compile }
}

export const inputOf = (schema: Schema) => convert({ input: [schema] }).input[0]!
export const outputOf = (schema: Schema) => convert({ output: [schema] }).output[0]!
export const to = (name: string) => ({ $ref: `#/components/schemas/${name}` })
