import { toStandardJsonSchema } from '@valibot/to-json-schema'
import { Ajv2020 } from 'ajv/dist/2020.js'
import addFormats from 'ajv-formats'
import { type } from 'arktype'
import { expect } from 'chai'
import Joi from 'joi'
import Type from 'typebox'
import * as v from 'valibot'
import { Body, Headers, Query, route, router } from 'yupera'
import { openapi } from 'yupera/openapi'
import { fromTypeBox } from 'yupera/typebox'
import { z } from 'zod'
import { writerOf } from '../../../src/schema/codec.js'
import { standardJsonSchema } from '../../../src/schema/standard/standard-json-schema.js'
import { LIBRARIES, serving } from '../../support/libraries.js'
import { assertValidDocument, replyCheckerFor } from '../../support/openapi.js'

const ajv = addFormats.default(new Ajv2020({ strict: true, allowUnionTypes: true }))

describe('the JSON Schema of other libraries', () => {
  it('is absent for a library that has none', () => {
    expect(standardJsonSchema(v.string(), 'input')).to.equal(undefined)
  })

  for (const [library, { dated }] of Object.entries(LIBRARIES)) {
    if (!dated || library === 'Valibot') continue
    it(`documents a date of ${library} as a date-time string`, () => {
      for (const view of ['input', 'output']) {
        expect(standardJsonSchema(dated, view).properties.at).to.deep.equal({
          type: 'string',
          format: 'date-time',
        })
      }
    })
  }

  const valibot = (...pipe) => toStandardJsonSchema(v.pipe(...pipe))
  for (const [name, schema, value] of [
    ['a Zod transform', z.string().transform(Number), '1'],
    ['a Zod pattern with a flag', z.string().regex(/^a$/i), 'A'],
    ['a format that only Zod knows', z.string().startsWith('a'), 'ab'],
    [
      'a Zod date with bounds and a default',
      z.date().min(new Date(0)).default(new Date(5)),
      new Date(9),
    ],
    ['a Valibot transform', valibot(v.string(), v.transform(Number), v.minValue(1)), '1'],
    ['a Valibot pattern with a flag', valibot(v.string(), v.regex(/^a$/i)), 'A'],
    ['a Valibot change of case', valibot(v.string(), v.regex(/^a$/), v.toUpperCase()), 'a'],
    [
      'a Valibot check',
      valibot(
        v.string(),
        v.check(() => true),
      ),
      'a',
    ],
    ['an ArkType morph', type('string').pipe(Number), '1'],
    ['an ArkType date with a default', type({ at: ['Date', '=', () => new Date()] }), {}],
    ['an ArkType date or string', type('Date | string'), new Date(0)],
    ['a Joi pattern with a flag', Joi.string().pattern(/^a$/i), 'A'],
    ['a Joi string that may be empty', Joi.string().min(2).allow(''), ''],
    ['a Joi list of values with null', Joi.string().valid('a', null), null],
    ['a Joi list of values in any case', Joi.string().valid('a').insensitive(), 'a'],
    ['a Joi date with bounds', Joi.date().min(new Date(0)), new Date(9)],
    ['a stripped Joi field', Joi.object({ a: Joi.string().required().strip() }), { a: 'a' }],
    ['a relative Joi link', Joi.object({ a: Joi.object({ b: Joi.link('..') }) }), { a: { b: {} } }],
    ['a TypeBox tuple', fromTypeBox(Type.Tuple([Type.String(), Type.Number()])), ['a', 1]],
    ['a TypeBox codec', fromTypeBox(Type.Decode(Type.String(), Number)), '1'],
    ['a TypeBox default', fromTypeBox(Type.Object({ a: Type.Number({ default: 1 }) })), {}],
  ]) {
    it(`allows what ${name} takes and gives`, () => {
      const sent = JSON.parse(JSON.stringify(value))
      expect(ajv.validate(standardJsonSchema(schema, 'input'), sent), ajv.errorsText()).to.equal(
        true,
      )
      const written = JSON.parse(writerOf(schema)(value))
      expect(
        ajv.validate(standardJsonSchema(schema, 'output'), written),
        ajv.errorsText(),
      ).to.equal(true)
    })
  }
})

describe('the OpenAPI document', () => {
  const VALUES = {
    user: { id: 1, team: { name: 'a' } },
    search: { size: 'all' },
    strict: { id: 1 },
    loose: { id: 1 },
    record: { a: { id: 1 } },
    tree: { id: 1, kids: [{ id: 2 }] },
    union: { id: 1 },
    both: { id: 1, name: 'a' },
    login: { password: '1', pin: 1, kind: 'a', email: 'a@example.com' },
    dated: { at: '2024-05-01T08:00:00Z' },
  }

  for (const [library, schemas] of Object.entries(LIBRARIES)) {
    it(`is valid for ${library}, and replies conform to it`, async function () {
      this.timeout(30_000)
      const names = Object.keys(VALUES).filter((name) => schemas[name])
      const api = router(
        route
          .get('/')
          .use(Query(schemas.search))
          .use(Headers(schemas.header))
          .handler(() => {}),
        ...names.map((name) =>
          route
            .post(`/${name}`)
            .use(Body(schemas[name]))
            .returns(schemas[name])
            .handler(({ body }) => ({ ...body, extra: { id: 1 } })),
        ),
      )
      const document = openapi(api, { title: library, version: '1' })
      await assertValidDocument(document)
      for (const name of names) {
        const answer = await serving(api).post(`/${name}`).send(VALUES[name])
        expect(answer.status, name).to.equal(200)
        replyCheckerFor(document, 'post', `/${name}`)(answer)
      }
      if (library === 'Valibot') return
      const parameters = document.paths['/'].get.parameters
      expect(parameters.filter(({ required }) => required).map(({ name }) => name)).to.deep.equal([
        'X-Count',
      ])
      expect(parameters).to.have.length(8)
      const check = replyCheckerFor(document, 'post', '/tree')
      const text = '{"id":1,"kids":[{"id":"2"}]}'
      expect(() => check({ status: 200, type: 'application/json', text })).to.throw(
        'breaks the document',
      )
    })
  }
})
