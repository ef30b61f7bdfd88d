/** The draft 2020-12 schema of one side of a schema, if its library can give one. */
export function standardJsonSchema(schema: object, view: 'input' | 'output'): object | undefined {
  type Convert = (options: { target: string }) => object
  const { jsonSchema } = (schema as { '~standard': { jsonSchema?: Record<string, Convert> } })[
    '~standard'
  ]
  try {
    return jsonSchema?.[view]?.({ target: 'draft-2020-12' })
  } catch {
    return undefined
  }
}
