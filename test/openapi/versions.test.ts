import { compileErrors, validate } from '@readme/openapi-parser'
import { Ajv } from 'ajv'
import addFormats from 'ajv-formats'
import { expect } from 'chai'
import fc from 'fast-check'
import { mixed, number, object } from 'yup'
import { Body, events, route, router, step } from 'yupera'
import { openapi, type OpenApiDocument } from 'yupera/openapi'
import { compilerFor } from '../support/openapi.js'
import { objectSamples, samples, withValues } from '../support/schemas.js'
import { info, nothing, to } from './describe.js'
import * as petstore from './fixtures/petstore.js'

async function assertValid(document: OpenApiDocument) {
  const result = await validate(structuredClone(document) as never, {
    resolve: { external: false },
  })
  if (!result.valid) expect.fail(compileErrors(result))
}

const taking = (schema: object) =>
  route
    .post('/')
    .use(Body(schema as never))
    .handler(nothing)
const bodyOf = ({ paths }: OpenApiDocument) =>
  paths['/']!.post!.requestBody!.content['application/json']!.schema

describe('a document of OpenAPI 3.0', () => {
  const old = { ...info, openapi: '3.0' } as const
  const [text, count] = [{ type: 'string' }, { type: 'integer' }]
  const NULL = { type: 'object', nullable: true, enum: [null] }
  const Item = object({ qty: number() }).meta({ id: 'Item' })
  const tagged = { discriminator: { propertyName: 'kind' } }

  // prettier-ignore
  for (const [name, given, expected] of [
    ['null among the types', { type: ['string', 'null'] }, { ...text, nullable: true }],
    ['null alone', { type: 'null' }, NULL],
    ['several types', { type: ['string', 'integer', 'null'] }, { anyOf: [text, count, NULL] }],
    ['a nullable component', Item.nullable(), { anyOf: [to('Item'), NULL] }],
    ['a component with a default', Item.default({}), { allOf: [to('Item')], default: {} }],
    ['a constant, with examples', { const: 1, examples: [1] }, { enum: [1], example: 1 }],
    ['no choice', { enum: [] }, { not: {} }],
    ['exclusive bounds', { exclusiveMinimum: 0, minimum: 0, exclusiveMaximum: 9, maximum: 5 }, { minimum: 0, exclusiveMinimum: true, maximum: 5 }],
    ['a tuple', { type: 'array', prefixItems: [text, count], minItems: 2, maxItems: 2 }, { type: 'array', items: { anyOf: [text, count] }, minItems: 2, maxItems: 2 }],
    ['a tuple with a rest', { type: 'array', prefixItems: [text], items: count }, { type: 'array', items: { anyOf: [text, count] } }],
    ['a tuple with any rest', { type: 'array', prefixItems: [text] }, { type: 'array', items: {} }],
    ['keys by pattern', { patternProperties: { a: text }, additionalProperties: false }, { additionalProperties: text }],
    ['keys by pattern, and others', { patternProperties: { a: text }, additionalProperties: count }, { additionalProperties: { anyOf: [text, count] } }],
    ['what it has no word for', { propertyNames: text, if: text, then: count, contains: text, $comment: 'a', required: [] }, {}],
    ['properties named like keywords', { properties: { const: true, not: false } }, { properties: { const: {}, not: { not: {} } } }],
    ['a oneOf whose members may come to overlap', { oneOf: [{ contains: text }, text] }, { anyOf: [{}, text] }],
    ['a oneOf with tags', { oneOf: [Item], ...tagged }, { oneOf: [to('Item')], ...tagged }],
    ['a not that it can say', { not: { const: 'a' } }, { not: { enum: ['a'] } }],
    ['a not that it cannot', { not: { contains: text } }, {}],
    ['base64', { ...text, contentEncoding: 'base64' }, { ...text, format: 'byte' }],
  ] as const) {
    it(`says or loosens ${name}`, async () => {
      const jsonSchema = { type: 'object', properties: { field: given } }
      const document = openapi(router(taking(mixed().meta({ jsonSchema }))), old)
      await assertValid(document)
      expect(bodyOf(document).properties).to.deep.equal({ field: expected })
    })
  }

  it('is valid for every kind of input and reply', async () => {
    const document = openapi(petstore.api, { ...petstore.info, openapi: '3.0' })
    await assertValid(document)
    expect(document.openapi).to.equal('3.0.3')
    expect(document.info).to.deep.include({
      description: petstore.info.summary,
      license: { name: 'MIT', url: 'https://spdx.org/licenses/MIT.html' },
    })
  })

  it("converts a callback's schemas", async () => {
    const content = { 'application/json': { schema: number().nullable() } }
    const post = { requestBody: { content }, responses: { 204: { description: 'Heard' } } }
    const callbacks = { done: { '{$url}': { summary: 'Done', post } } }
    await assertValid(
      openapi(router(route.get('/').doc({ openapi: { callbacks } }).handler(nothing)), old),
    )
  })

  it('leaves out client certificates, and the roles of other schemes than OAuth', async () => {
    const guard = step
      .security('cert', { type: 'mutualTLS' })
      .security('bearer', { type: 'http', scheme: 'bearer' }, { scopes: ['admin'] })
      .run(nothing)
    const document = openapi(router(route.get('/').use(guard).handler(nothing)), old)
    await assertValid(document)
    expect(document.paths['/']!.get!.security).to.deep.equal([{ bearer: [] }])
  })

  it('allows all that 3.1 does, over generated schemas', async function () {
    const numRuns = Number(process.env.RUNS ?? 60)
    this.timeout(numRuns * 1000)
    const counts = { allowed: 0, refused: 0 }
    const all: ReturnType<typeof router>[] = []
    const schemas = withValues(fc.oneof(samples(), objectSamples()), 10)
    const property = fc.property(schemas, ({ schema, values }) => {
      const api = router(taking(schema))
      all.push(api.prefix(`/${all.length}`) as never)
      const [current, older] = [openapi(api, info), openapi(api, old)]
      const allows = compilerFor(current)(bodyOf(current))
      const stillAllows = compile30(older)
      for (const value of JSON.parse(JSON.stringify(values))) {
        if (!stillAllows(value)) counts.refused++
        if (!allows(value)) continue
        counts.allowed++
        expect(stillAllows(value), JSON.stringify(value)).to.equal(true)
      }
    })
    fc.assert(property, { seed: Number(process.env.SEED ?? 30), numRuns, endOnFailure: true })
    expect(Math.min(counts.allowed, counts.refused)).to.be.above(numRuns)
    await assertValid(openapi(router(...all), old))
  })

  /** Ajv knows `nullable`, but has an exclusive bound as a number where 3.0 has a flag. */
  function compile30(document: OpenApiDocument) {
    const text = JSON.stringify({ allOf: [bodyOf(document)], components: document.components })
    const schema = JSON.parse(text, function (key, value) {
      return /^exclusiveM/.test(key) ? this[key.slice('exclusive'.length).toLowerCase()] : value
    })
    const options = { strict: false, meta: false, validateSchema: false, ownProperties: true }
    return addFormats.default(new Ajv(options)).compile(schema)
  }
})

describe('a document of OpenAPI 3.2', () => {
  it('describes events by itemSchema', async () => {
    const api = router(
      route
        .get('/')
        .returns(events(number()))
        .handler(nothing as never),
    )
    const [current, next] = (['3.1', '3.2'] as const).map((one) =>
      openapi(api, { ...info, openapi: one }),
    )
    const streamOf = ({ paths }: OpenApiDocument) =>
      paths['/']!.get!.responses[200]!.content!['text/event-stream']!
    expect(next!.openapi).to.equal('3.2.0')
    expect(streamOf(next!)).to.deep.equal({
      schema: {},
      itemSchema: streamOf(current!)['x-itemSchema'],
    })
  })
})
