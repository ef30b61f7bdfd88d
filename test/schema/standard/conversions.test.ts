// test/package/oldest.package.ts runs this file too, with the oldest version of each library.
import { type } from 'arktype'
import { expect } from 'chai'
import dayjs from 'dayjs'
import Decimal from 'decimal.js'
import Joi from 'joi'
import Type from 'typebox'
import * as v from 'valibot'
import { Form, Params, Query } from 'yupera'
import { fromTypeBox } from 'yupera/typebox'
import { z } from 'zod'
import { echoing, LIBRARIES, pointersOf, replyOf } from '../../support/libraries.js'

const UUID = '0190a6f0-0000-4000-8000-000000000000'

describe('text for a union of a number and a string with rules', () => {
  for (const [library, schema] of Object.entries({
    Zod: z.object({ id: z.union([z.int(), z.uuid()]) }),
    'Zod, refined': z.object({ id: z.union([z.uuid().refine(() => true), z.int()]) }),
    Valibot: v.object({ id: v.union([v.pipe(v.string(), v.uuid()), v.number()]) }),
    ArkType: type({ id: 'number.integer | string.uuid' }),
    Joi: Joi.object({ id: Joi.alternatives(Joi.string().guid(), Joi.number()) }),
    TypeBox: fromTypeBox(
      Type.Object({ id: Type.Union([Type.Integer(), Type.String({ format: 'uuid' })]) }),
    ),
  })) {
    it(`goes to the member that takes it with ${library}`, async () => {
      const app = echoing(Params(schema), '/:id')
      expect((await app.post('/5')).body).to.deep.equal({ id: 5 })
      expect((await app.post(`/${UUID}`)).body).to.deep.equal({ id: UUID })
      expect((await app.post('/x')).status).to.equal(400)
    })
  }
})

const CHOICES = {
  Zod: z.object({ fields: z.array(z.enum(['a', 'b'])) }),
  Valibot: v.object({ fields: v.array(v.picklist(['a', 'b'])) }),
  ArkType: type({ fields: '("a" | "b")[]' }),
  Joi: Joi.object({ fields: Joi.array().items(Joi.string().valid('a', 'b')) }),
  TypeBox: fromTypeBox(Type.Object({ fields: Type.Array(Type.Enum(['a', 'b'])) })),
}

for (const [library, choices] of Object.entries(CHOICES)) {
  const schemas = LIBRARIES[library]

  describe(`text read for ${library}`, () => {
    const search = (query) => echoing(Query(schemas.search)).post(`/?${query}`)
    const form = (text) => echoing(Form(schemas.search)).post('/').type('form').send(text)

    for (const [text, expected] of [
      ['filter={"age":3,"admin":true}', { filter: { age: 3 } }],
      ['tag=["a","b"]', { tag: ['a', 'b'] }],
      ['tag=[]&ids=[1,2]', { tag: [], ids: [1, 2] }],
      ['tag[]=["a"]', { tag: ['["a"]'] }],
      ['tag=[draft]', { tag: ['[draft]'] }],
      ['q={"a":1}', { q: '{"a":1}' }],
    ]) {
      it(`may be JSON where an object or array is wanted: ${text}`, async () => {
        expect((await search(encodeURI(text))).body).to.deep.equal({ page: 1, ...expected })
        expect((await form(text)).body).to.deep.equal({ page: 1, ...expected })
      })
    }

    it('names a wrong field inside JSON text', async () => {
      expect(pointersOf(await form('filter={"age":"x"}'))).to.deep.equal(['#/filter/age'])
    })

    it('is true for a bare name in a query', async () => {
      expect((await search('on')).body).to.deep.equal({ page: 1, on: true })
    })

    it('is true for a ticked box with a hidden twin, in a form alone', async () => {
      expect((await form('on=0&on=1')).body).to.deep.equal({ page: 1, on: true })
      expect((await form('tag=0&tag=1')).body).to.deep.equal({ page: 1, tag: ['0', '1'] })
      expect((await search('on=0&on=1')).status).to.equal(400)
    })

    it('is split at commas for a list of choices', async () => {
      const { body } = await echoing(Query(choices)).post('/?fields=a,b')
      expect(body).to.deep.equal({ fields: ['a', 'b'] })
    })
  })

  describe(`a handler's value for ${library}`, () => {
    const at = new Date('2024-05-01T08:00:00Z')

    for (const [name, value, sent] of [
      ['toJSON', { toJSON: () => 'A-1' }, 'A-1'],
      ['a Date', at, '2024-05-01T08:00:00.000Z'],
      ['a Decimal', new Decimal('0.10000000000000000001'), '0.10000000000000000001'],
      ['a bigint', 2n ** 64n, '18446744073709551616'],
    ]) {
      it(`is the string that it writes itself as: ${name}`, async () => {
        const { body } = await replyOf(schemas.user, { id: 1, team: { name: value } })
        expect(body).to.deep.equal({ id: 1, team: { name: sent } })
      })
    }

    for (const [name, value] of [
      ['a binary Buffer', Buffer.from([0xff, 0xfe])],
      ['an invalid Date', new Date(NaN)],
      ['an object that writes itself as an object', { toJSON: () => ({ secret: 1 }) }],
    ]) {
      it(`is a 500 that names the field for ${name}`, async () => {
        const { status, error } = await replyOf(schemas.user, { id: 1, team: { name: value } })
        expect(status).to.equal(500)
        expect(error.message).to.include('#/team/name')
      })
    }

    it('may be a Map for an object or a record', async () => {
      const row = new Map(Object.entries({ id: 1, secret: 'x' }))
      expect((await replyOf(schemas.user, row)).body).to.deep.equal({ id: 1 })
      const { body } = await replyOf(schemas.record, new Map([['a', row]]))
      expect(body).to.deep.equal({ a: { id: 1 } })
    })

    it('may not be a Map that holds itself', async () => {
      const tree = new Map([['id', 1]])
      const { error } = await replyOf(schemas.tree, tree.set('kids', [tree]))
      expect(error.message).to.include('A cycle')
    })

    if (!schemas.dated) return
    it('may be a Day.js value for a date', async () => {
      const { body } = await replyOf(schemas.dated, { at: dayjs(at) })
      expect(body).to.deep.equal({ at: at.toJSON() })
    })
  })
}

describe('a value that writes itself as a scalar', () => {
  const money = { amount: 5, toJSON: () => '5 EUR' }

  it('stays an object for a member whose fields it has', async () => {
    const schema = (fields) => z.union([z.string(), z.object(fields)])
    expect((await replyOf(schema({ amount: z.number() }), money)).body).to.deep.equal({ amount: 5 })
    expect((await replyOf(schema({ id: z.number() }), money)).body).to.equal('5 EUR')
  })

  it('reaches a schema that converts it by itself', async () => {
    const schema = z.preprocess(({ amount }) => amount, z.number())
    expect((await replyOf(schema, money)).body).to.equal(5)
  })

  it('is not made of binary data by z.coerce.string()', async () => {
    const schema = z.object({ a: z.coerce.string() })
    expect((await replyOf(schema, { a: Buffer.from('é') })).body).to.deep.equal({ a: 'é' })
    expect((await replyOf(schema, { a: Buffer.from([0xff]) })).error.message).to.include('#/a')
  })
})
