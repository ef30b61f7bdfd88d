import { type } from 'arktype'
import { expect } from 'chai'
import Joi from 'joi'
import Type from 'typebox'
import * as v from 'valibot'
import { Body, Headers, Query } from 'yupera'
import { fromTypeBox } from 'yupera/typebox'
import { z } from 'zod'
import * as mini from 'zod/mini'
import { echoing, pointersOf, replyOf } from '../../support/libraries.js'

describe('schemas that convert by themselves', () => {
  for (const [name, schema, query, expected] of [
    ['z.coerce.number', z.object({ a: z.coerce.number().default(1) }), 'a=', 1],
    ['z.coerce.boolean', z.object({ a: z.coerce.boolean() }), 'a=false', false],
    ['z.stringbool', z.object({ a: z.stringbool() }), 'a=enabled', true],
    ['z.preprocess', z.object({ a: z.preprocess((text) => text.length, z.number()) }), 'a=007', 3],
    [
      'a Zod transform',
      z.object({ a: z.string().transform((text) => text.split('.')) }),
      'a=1.0',
      ['1', '0'],
    ],
    ['z.catch', z.object({ a: z.number().catch(0) }), 'a=5', 5],
    [
      'z.bigint',
      z.object({ a: z.bigint().transform(String) }),
      'a=9007199254740993',
      '9007199254740993',
    ],
    ['z.tuple', z.object({ a: z.tuple([z.string(), z.number()]) }), 'a=1&a=2', ['1', 2]],
    [
      'z.iso.datetime',
      z.object({ a: z.iso.datetime({ offset: true }) }),
      'a=2024-05-01T10:00:00+02:00',
      '2024-05-01T10:00:00+02:00',
    ],
    ['Zod Mini', mini.object({ a: mini.array(mini.number()) }), 'a=1', [1]],
    [
      'a Valibot pipe',
      v.object({
        a: v.pipe(
          v.string(),
          v.transform((text) => text.length),
        ),
      }),
      'a=007',
      3,
    ],
    ['an ArkType morph', type({ a: 'string.numeric.parse' }), 'a=7', 7],
    [
      'an ArkType morph to an object',
      type({ a: type('string.json.parse').to({ b: 'number' }) }),
      'a={"b":1,"c":2}',
      { b: 1 },
    ],
    ['Joi.truthy', Joi.object({ a: Joi.boolean().truthy('Y') }), 'a=Y', true],
    ['Joi.rename', Joi.object({ a: Joi.number() }).rename('b', 'a'), 'b=1', 1],
    [
      'Joi.timestamp',
      Joi.object({ a: Joi.date().timestamp('unix') }),
      'a=1000',
      '1970-01-01T00:16:40.000Z',
    ],
  ]) {
    it(`still work: ${name}`, async () => {
      const { body } = await echoing(Query(schema)).post(`/?${query}`)
      expect(body).to.deep.equal({ a: expected })
    })
  }

  it('get the members of a list header', async () => {
    const app = echoing(Headers(z.object({ Prefer: z.array(z.string()) })))
    const { body } = await app.post('/').set('prefer', 'a, b="1,2"')
    expect(body).to.deep.equal({ Prefer: ['a', 'b="1,2"'] })
  })
})

describe('asynchronous schemas', () => {
  for (const [name, make] of Object.entries({
    Zod: (test) => z.object({ a: z.string().refine(test) }),
    Valibot: (test) => v.objectAsync({ a: v.pipeAsync(v.string(), v.checkAsync(test)) }),
    Joi: (test) =>
      Joi.object({
        a: Joi.string().external(async (a, { error }) =>
          (await test(a)) ? a : error('any.invalid'),
        ),
      }),
  })) {
    it(`of ${name} are awaited, and run once`, async () => {
      let calls = 0
      const schema = make(async (a) => ++calls && a === 'free')
      const post = (body) => echoing(Body(schema)).post('/').send(body)
      expect((await post({ a: 'free', b: 1 })).body).to.deep.equal({ a: 'free' })
      expect(pointersOf(await post({ a: 'taken' }))).to.deep.equal(['#/a'])
      expect((await replyOf(schema, { a: 'free', b: 1 })).body).to.deep.equal({ a: 'free' })
      expect((await replyOf(schema, { a: 'taken' })).error.message).to.include('#/a')
      expect(calls).to.equal(4)
    })

    it(`of ${name} give a 500 when a check throws`, async () => {
      const app = echoing(Body(make(() => Promise.reject(new Error('database down')))))
      const { status, text } = await app.post('/').send({ a: 'x' })
      // Joi adds the field to the message of what an external rule throws.
      const logged = name === 'Joi' ? 'database down (a)' : 'database down'
      expect([status, app.errors[0].message]).to.deep.equal([500, logged])
      expect(text).not.to.include('database')
    })
  }
})

describe('a large body in which every item is out of bounds', () => {
  for (const [name, schema] of Object.entries({
    Zod: z.object({ a: z.array(z.number().max(0)) }),
    'Zod, with an asynchronous check': z.object({
      a: z.array(z.number().max(0)).refine(async () => true),
    }),
    Valibot: v.object({ a: v.array(v.pipe(v.number(), v.maxValue(0))) }),
    Joi: Joi.object({ a: Joi.array().items(Joi.number().max(0)) }),
  })) {
    it(`is a 400 with ${name}`, async () => {
      const { status } = await echoing(Body(schema))
        .post('/')
        .send({ a: Array(150_000).fill(1) })
      expect(status).to.equal(400)
    })
  }
})

describe('replies of other libraries', () => {
  class Row {
    id = 2
    toJSON = () => ({ secret: 1 })
  }
  const when = Joi.object({
    kind: Joi.string(),
    data: Joi.when('kind', {
      is: 'a',
      then: Joi.object({ a: Joi.number() }),
      otherwise: Joi.object({ b: Joi.number() }),
    }),
  })
  const owner = { id: 1 }
  owner.boss = owner

  for (const [name, schema, value, sent] of [
    [
      'Joi conditions',
      when,
      { kind: 'b', data: { a: 1, b: 2, c: 3 } },
      { kind: 'b', data: { b: 2 } },
    ],
    [
      'Joi relative links',
      Joi.object({ id: Joi.number(), kids: Joi.array().items(Joi.link('...')) }),
      { kids: [new Row()] },
      { kids: [{ id: 2 }] },
    ],
    [
      'Joi root links',
      Joi.object({ id: Joi.number(), next: Joi.link('/') }),
      { next: new Row() },
      { next: { id: 2 } },
    ],
    [
      'Joi alternatives with optional keys',
      Joi.alternatives(Joi.object({ a: Joi.number() }), Joi.object({ b: Joi.number() })),
      { b: 1, c: 2 },
      { b: 1 },
    ],
    ['Joi objects with no keys', Joi.object(), { a: 1 }, { a: 1 }],
    [
      'Zod unions of strict objects',
      z.union([z.strictObject({ a: z.number() }), z.strictObject({ b: z.number() })]),
      { a: 1, b: 2, c: 3 },
      { a: 1 },
    ],
    ['Zod records with listed keys', z.record(z.enum(['a']), z.number()), { a: 1, b: 2 }, { a: 1 }],
    ['Zod transforms', z.object({ a: z.string().transform(Number) }), { a: '1' }, { a: 1 }],
    [
      'ArkType unions of arrays',
      type({ a: 'number' })
        .array()
        .or(type({ b: 'number' }).array()),
      [{ a: 'x', b: 1 }],
      [{ b: 1 }],
    ],
    [
      'ArkType instances',
      type({ url: 'URL' }),
      { url: new URL('http://a/') },
      { url: 'http://a/' },
    ],
    [
      'ArkType morphs that end as they began',
      type({ a: 'number' })
        .pipe((row) => ({ ...row, b: 2 }))
        .to({ a: 'number' }),
      { a: 1 },
      { a: 1 },
    ],
    [
      'ArkType narrowed objects',
      type({ a: 'number' }).narrow(() => true),
      { a: 1, b: 2 },
      { a: 1 },
    ],
    ['a cycle that the schema ends', type({ boss: { id: 'number' } }), owner, { boss: { id: 1 } }],
  ]) {
    it(`hold what is declared: ${name}`, async () => {
      expect((await replyOf(schema, value)).body).to.deep.equal(sent)
    })
  }
})

describe('a schema that names no fields', () => {
  it('sends the whole reply', async () => {
    const row = { a: 1, b: { c: 2 } }
    for (const schema of [
      z.unknown(),
      z.custom(),
      v.any(),
      v.custom(() => true),
      type('object'),
      type({}),
      Joi.any(),
      fromTypeBox(Type.Object({})),
    ]) {
      expect((await replyOf(schema, row)).body).to.deep.equal(row)
    }
  })
})

describe('a library that yupera does not know', () => {
  const validate = (value) =>
    value.a ? { value } : { issues: [{ message: 'No a', path: [{ key: 'a' }] }] }
  const bare = { '~standard': { version: 1, vendor: 'other', validate } }
  const input = () => ({ type: 'object', properties: { a: { type: 'number' } } })
  const described = { '~standard': { ...bare['~standard'], jsonSchema: { input, output: input } } }

  it('gets text as it was sent, and its issues are reported', async () => {
    const app = echoing(Query(bare))
    expect((await app.post('/?a=1&b=2')).body).to.deep.equal({ a: '1', b: '2' })
    expect((await app.post('/')).body.errors).to.deep.equal([
      { in: 'query', pointer: '#/a', code: 'invalid', detail: 'No a' },
    ])
  })

  it('is read by its JSON Schema, if it has one', async () => {
    expect((await echoing(Query(described)).post('/?a=1&b=2')).body).to.deep.equal({ a: 1 })
    expect((await replyOf(described, { a: 1, b: 2 })).body).to.deep.equal({ a: 1 })
  })
})
