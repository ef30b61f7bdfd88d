// Checks an OpenAPI document, and holds requests and replies against it.
import { compileErrors, validate } from '@readme/openapi-parser'
import { Ajv2020 } from 'ajv/dist/2020.js'
import addFormats from 'ajv-formats'
import { expect } from 'chai'
import type { OpenApiDocument } from 'yupera/openapi'

// Compiling the meta-schema takes longer than all else, so one instance does it for every document.
const meta = new Ajv2020()

/** Returns a function that compiles any schema of the document under strict Ajv. */
export function compilerFor(document: OpenApiDocument) {
  const ajv = new Ajv2020({
    strict: true,
    allowUnionTypes: true,
    allErrors: true,
    ownProperties: true,
    meta: false,
    validateSchema: false,
    code: { optimize: false },
  })
  addFormats.default(ajv)
  // OpenAPI's own keywords, which validate nothing.
  ajv.addVocabulary(['discriminator', 'x-unit'])
  const moved = (schema: object) => {
    meta.validateSchema(schema, true)
    return JSON.parse(
      JSON.stringify(schema).replaceAll('"$ref":"#/components/schemas/', '"$ref":"/'),
    )
  }
  for (const [name, schema] of Object.entries(document.components.schemas)) {
    ajv.addSchema(moved(schema), `/${name}`)
  }
  return (schema: object) => ajv.compile(moved(schema))
}

function schemasIn(value: unknown): object[] {
  return Object.entries(typeof value === 'object' && value ? value : {}).flatMap(([key, inner]) =>
    key === 'schema' || key === 'x-itemSchema' ? [inner] : schemasIn(inner),
  )
}

/** Fails unless the parser accepts the document and strict Ajv compiles every schema in it. */
export async function assertValidDocument(document: OpenApiDocument) {
  const result = await validate(structuredClone(document) as never, {
    resolve: { external: false },
  })
  if (!result.valid) expect.fail(compileErrors(result))
  expect(result.warnings).to.deep.equal([])

  const compile = compilerFor(document)
  const schemas = [...Object.values(document.components.schemas), ...schemasIn(document.paths)]
  for (const text of new Set(schemas.map((schema) => JSON.stringify(schema)))) {
    compile(JSON.parse(text))
  }
}

interface Received {
  status: number
  type: string
  text: string
  headers?: Record<string, string>
}

/** Returns a function that fails unless the operation documents a reply. */
export function replyCheckerFor(document: OpenApiDocument, method: string, path: string) {
  const compile = compilerFor(document)
  const { responses } = document.paths[path]![method]!
  const compiled = new Map<object, ReturnType<typeof compile>>()

  return ({ status, type, text, headers }: Received) => {
    const range = `${Math.floor(status / 100)}XX`
    const response = responses[status] ?? responses[range] ?? responses.default!
    for (const [name, { required }] of Object.entries(response.headers ?? {})) {
      if (required && headers) expect(headers).to.have.property(name.toLowerCase())
    }
    if (!text) return void expect(responses).to.include.any.keys(String(status), range)
    const { content } = response
    const media = content?.[type] ?? content?.[type.replace(/\/.*/, '/*')] ?? content?.['*/*']
    if (!media) expect.fail(`${status} ${type} is not documented for ${method} ${path}`)
    if (!type.endsWith('json')) return
    if (!compiled.has(media)) compiled.set(media, compile(media.schema))
    const conforms = compiled.get(media)!
    if (!conforms(JSON.parse(text))) {
      expect.fail(`${status} ${text} breaks the document: ${JSON.stringify(conforms.errors)}`)
    }
  }
}
