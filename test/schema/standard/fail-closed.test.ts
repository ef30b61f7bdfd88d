// test/package/oldest.package.ts runs this file too, with the oldest version of each library.
import { type } from 'arktype'
import { expect } from 'chai'
import Joi from 'joi'
import Type from 'typebox'
import * as v from 'valibot'
import { Body } from 'yupera'
import { fromTypeBox } from 'yupera/typebox'
import { z } from 'zod'
import { standardIsCostly, standardReader } from '../../../src/schema/standard/codec.js'
import { echoing, pointersOf, replyOf } from '../../support/libraries.js'

const secret = 'hunter2'
const post = (schema, body) => echoing(Body(schema)).post('/').send(body)

async function assertTrimmed(schema, value, kept) {
  expect(await replyOf(schema, value)).to.deep.include({ status: 200, body: kept })
  expect((await post(schema, value)).body).to.deep.equal(kept)
}

describe('undeclared fields', () => {
  const row = { id: 1, secret }
  const Id = Type.Object({ id: Type.Number() })
  const isBig = ({ id }) => id > 100
  const Big = Type.Refine(Type.Object({ id: Type.Number(), secret: Type.String() }), isBig)

  for (const [name, schema, value, kept] of [
    [
      'beside an ArkType class with fields',
      type({ id: 'number', 'file?': type('File').and({ size: 'number <= 1000' }) }),
      row,
      { id: 1 },
    ],
    [
      'under narrowed ArkType keys',
      type({ '[string.date]': { id: 'number' } }),
      { '2024-05-01': row, other: row },
      { '2024-05-01': { id: 1 } },
    ],
    [
      'after the spread of an ArkType tuple',
      type(['string', '...', 'number[]', { id: 'number' }]),
      ['a', 1, row],
      ['a', 1, { id: 1 }],
    ],
    [
      'of an ArkType member whose narrowing fails',
      type({ id: 'number', secret: 'string' }).narrow(isBig).or({ id: 'number', 'a?': '1' }),
      row,
      { id: 1 },
    ],
    [
      'of a TypeBox member whose refinement fails',
      fromTypeBox(Type.Union([Big, Id])),
      row,
      { id: 1 },
    ],
    [
      'of a TypeBox list that is too short',
      fromTypeBox(
        Type.Union([
          Type.Array(Type.Object({ id: Type.Number(), secret: Type.String() }), { minItems: 2 }),
          Type.Array(Id),
        ]),
      ),
      [row],
      [{ id: 1 }],
    ],
    ['beside a constant object', fromTypeBox({ anyOf: [{ const: { a: 1 } }, Id] }), row, { id: 1 }],
    [
      'in a union with no type',
      fromTypeBox({ anyOf: [Id], additionalProperties: true }),
      row,
      { id: 1 },
    ],
    ['in items with no type', fromTypeBox({ items: Id }), [row], [{ id: 1 }]],
    [
      'of an object that only its branches describe',
      fromTypeBox({ type: 'object', if: { required: ['id'] }, then: Id }),
      row,
      { id: 1 },
    ],
  ]) {
    it(`are dropped ${name}`, () => assertTrimmed(schema, value, kept))
  }

  it('do not pass through another member that takes the trimmed value', async () => {
    const Other = Type.Object({ id: Type.Number(), note: Type.Optional(Type.Number()) })
    const schema = fromTypeBox(Type.Union([Big, Other]))
    const value = { ...row, note: 'not a number' }
    expect((await replyOf(schema, value)).status).to.equal(500)
    expect((await post(schema, value)).status).to.equal(400)
  })

  it('are looked for in a deep union of refined members in little time', async () => {
    let calls = 0
    const member = (rank) =>
      Type.Refine(
        Type.Object({ rank: Type.Number(), next: Type.Optional(Type.Ref('Link')) }),
        (link) => ++calls > 0 && link.rank === rank,
      )
    const schema = fromTypeBox(Type.Cyclic({ Link: Type.Union([member(0), member(1)]) }, 'Link'))
    let link = { rank: 0, secret }
    for (let depth = 0; depth < 30; depth++) link = { rank: 0, next: link, secret }
    expect(JSON.stringify((await post(schema, link)).body)).not.to.include(secret)
    expect(calls).to.be.within(30, 30 ** 2)
  })
})

describe('a library whose JSON Schema fails', () => {
  const fails = () => {
    throw new Error('A date cannot be expressed')
  }
  const schemaOf = (validate, input = fails) => ({
    '~standard': { version: 1, vendor: 'other', validate, jsonSchema: { input, output: input } },
  })
  const keeps = (value) => ({ value })
  const Id = { type: 'object', properties: { id: { type: 'number' } } }

  class Row {
    secret = secret
    get id() {
      return 1
    }
  }

  for (const [name, schema, value] of [
    ['an object', schemaOf(keeps), { id: 1, secret }],
    ['a list', schemaOf(keeps), [{ id: 1, secret }]],
    ['a clone', schemaOf(async (value) => keeps(structuredClone(value))), { id: 1, secret }],
    ['an instance', schemaOf((row) => (row.id ? keeps(row) : { issues: [] })), new Row()],
    [
      'what a lost reference describes',
      schemaOf(keeps, () => ({ type: 'object', properties: { user: { $ref: 'User' } } })),
      { user: { id: 1, secret } },
    ],
  ]) {
    it(`is refused if it keeps unknown keys in ${name}`, async () => {
      const { status, error } = await replyOf(schema, value)
      expect(status).to.equal(500)
      expect(error.cause.message).to.include('"other" keeps unknown keys')
      if (!(value instanceof Row)) expect((await post(schema, value)).status).to.equal(500)
    })
  }

  it('goes on working if it drops them, with one more call in all', async () => {
    let calls = 0
    const schema = schemaOf(({ id }) => ++calls && { value: { id } })
    await assertTrimmed(schema, { id: 1, secret }, { id: 1 })
    expect(calls).to.equal(3)
  })

  it('goes on working if it rejects them', async () => {
    const schema = schemaOf((value) => (Object.keys(value).length > 1 ? { issues: [] } : { value }))
    await assertTrimmed(schema, { id: 1 }, { id: 1 })
  })

  it('is asked for draft 7 as well', async () => {
    const input = ({ target }) => (target === 'draft-07' ? { type: 'array', items: [Id] } : fails())
    await assertTrimmed(schemaOf(keeps, input), [{ id: 1, secret }], [{ id: 1 }])
  })

  it('gets a warning if it has none at all and keeps them', async () => {
    const warned = new Promise((resolve) => process.once('warning', resolve))
    await replyOf({ '~standard': { version: 1, vendor: 'bare', validate: keeps } }, { id: 1 })
    expect((await warned).message).to.include('"bare" has no JSON Schema')
  })
})

describe("ArkType's messages", () => {
  for (const [name, definition, value] of [
    ['two rules', 'string.email & string > 20', secret],
    ['a union of objects', type({ a: '"x"' }).or({ b: 'string.email' }), { a: secret, b: secret }],
    ['a tag', type({ k: '"a"', x: '1' }).or({ k: '"b"' }), { k: secret }],
    ['JSON text', 'string.json.parse', secret],
  ]) {
    it(`hold no value for ${name}`, async () => {
      const { status, text } = await post(type({ field: definition }), { field: value })
      expect(status).to.equal(400)
      expect(text).to.include('must be').and.not.include('hunter')
    })
  }
})

describe('large input', () => {
  const COUNT = 20_000
  let calls
  const counted = () => ++calls < 0
  beforeEach(() => (calls = 0))

  const LISTS = {
    Zod: z.array(z.object({ a: z.number().refine(counted) })),
    Valibot: v.array(v.object({ a: v.pipe(v.number(), v.check(counted)) })),
    ArkType: type({ a: type('number').narrow(counted) }).array(),
    Joi: Joi.array().items(
      Joi.object({ a: Joi.number().custom((_, { error }) => counted() || error('any.invalid')) }),
    ),
    TypeBox: fromTypeBox(Type.Array(Type.Object({ a: Type.Refine(Type.Number(), counted) }))),
  }
  for (const [library, schema] of Object.entries(LISTS)) {
    it(`is not checked to its end by ${library} once it has failed`, async () => {
      const refused = await post(schema, Array(COUNT).fill({ a: 1 }))
      expect(pointersOf(refused)[0]).to.equal('#/0/a')
      expect(calls).to.be.within(1, 200)
    })
  }

  for (const [library, schema] of Object.entries({
    Zod: z.record(z.string(), z.array(z.number())),
    Valibot: v.record(v.string(), v.array(v.number())),
    ArkType: type({ '[string]': 'number[]' }),
    Joi: Joi.object().pattern(/ /, Joi.array().items(Joi.number())),
    TypeBox: fromTypeBox(Type.Record(Type.String(), Type.Array(Type.Number()))),
  })) {
    it(`is one huge key too, which ${library} does not repeat for each fault`, () => {
      const { stringify } = JSON
      let built = 0
      JSON.stringify = (...given) => {
        const text = stringify(...given)
        built += text?.length ?? 0
        return text
      }
      try {
        const { issues } = standardReader(
          schema,
          'json',
        )({ [' '.repeat(1e6)]: Array(500).fill('x') })
        expect(stringify(issues).length).to.be.within(1, 1.1e6)
        expect(built, 'the JSON that was made on the way').to.be.below(5e6)
      } finally {
        JSON.stringify = stringify
      }
    })
  }

  for (const [name, make] of Object.entries({
    'a Zod array': (test) => z.array(z.number().refine(test)).min(1),
    'a Zod record': (test) => z.record(z.string().refine(Boolean), z.number().refine(test)),
    'a Valibot array': (test) =>
      v.pipeAsync(v.arrayAsync(v.pipeAsync(v.number(), v.checkAsync(test))), v.minLength(COUNT)),
    'a Valibot record': (test) =>
      v.recordAsync(v.string(), v.pipeAsync(v.number(), v.checkAsync(test))),
  })) {
    it(`has only so many asynchronous checks under way in ${name}`, async () => {
      let [running, most] = [0, 0]
      const read = standardReader(
        make(async (number) => {
          calls++
          most = Math.max(most, ++running)
          await null
          running--
          return number >= 0
        }),
        'json',
      )
      const of = (numbers) => (name.endsWith('array') ? numbers : { ...numbers })
      const numbers = Array.from({ length: COUNT }, (_, at) => at)
      expect(await read(of(numbers))).to.deep.equal(of(numbers))
      expect([most, calls]).to.deep.equal([100, COUNT])
      const { issues } = await read(of(numbers.map((at) => 250 - at)))
      expect(issues[0].pointer).to.equal('#/251')
      expect(calls - COUNT).to.be.below(1000)
    })
  }

  it('is JSON text too, which Valibot may go on to parse', async () => {
    const schema = v.object({ text: v.pipe(v.string(), v.transform(JSON.parse), LISTS.Valibot) })
    await post(schema, { text: JSON.stringify(Array(COUNT).fill({ a: 1 })) })
    expect(calls).to.equal(1)
  })

  it("is refused in Valibot's global language", async () => {
    v.setGlobalConfig({ lang: 'fi' })
    v.setGlobalMessage('Ei kelpaa', 'fi')
    try {
      const { body } = await post(v.array(v.string()), Array(COUNT).fill(1))
      expect(body.errors.map(({ detail }) => detail)).to.deep.equal(['Ei kelpaa'])
    } finally {
      v.deleteGlobalConfig()
    }
  })

  it('is not passed by Zod for the items that it skipped', async () => {
    const Rows = z.array(z.object({ a: z.number().min(5) }))
    const rows = [...Array(COUNT).fill({ a: 1 }), null]
    const unsafe = Rows.refine((all) => all.every((row) => row.a))
    expect((await post(unsafe, rows)).status).to.equal(400)
    expect((await post(Rows.catch([]), rows)).body).to.deep.equal([])
    const Either = z.union([Rows, z.array(z.object({ a: z.number() }).nullable())])
    expect((await post(Either, rows)).body).to.deep.equal(rows)
  })

  it("stops ArkType's morphs at the first that fails", async () => {
    const Item = type('string').pipe((text, ctx) => (calls++, text || ctx.error('text')))
    const refused = await post(type({ items: Item.array() }), {
      items: ['a', ...Array(60_000).fill('')],
    })
    expect([pointersOf(refused), calls]).to.deep.equal([['#/items/1'], 2])
    expect((await post(Item.array(), Array(60_000).fill('a'))).body).to.have.length(60_000)
  })

  it('names the fault in the right member of an ArkType union', async () => {
    const schema = type({ kind: '"point"', at: 'number[]' }).or({
      kind: '"line"',
      at: 'number[][]',
    })
    const at = [...Array(COUNT).fill([1, 2]), [1, 'x']]
    expect(pointersOf(await post(schema, { kind: 'line', at }))).to.deep.equal([`#/at/${COUNT}/1`])
  })

  it('shows a library only as many unknown keys as can be reported', () => {
    const schema = z.strictObject({}, { error: ({ keys }) => `${keys.length} keys` })
    const many = Object.fromEntries(Array.from({ length: 500 }, (_, at) => [`k${at}`, 1]))
    expect(standardReader(schema, 'json')(many).issues[0].detail).to.equal('100 keys')
  })
})

describe("Zod's checks that fail together", () => {
  const rejects = (ms) => () =>
    new Promise((_, reject) => setTimeout(reject, ms, new Error('database down')))
  const throws = () => {
    throw new Error('database down')
  }
  const text = z.string()

  for (const [name, a, b, status = 500] of [
    ['two rejections of one field', text.refine(rejects(10)).refine(rejects(0)), text],
    ['a rejection and a throw in one field', text.refine(rejects(0)).refine(throws), text],
    ['two rejections of two fields', text.refine(rejects(10)), text.refine(rejects(0))],
    ['a rejection and a throw in the next field', text.refine(rejects(0)), text.transform(throws)],
    ['z.custom and its refinement', z.custom(rejects(10)).refine(rejects(0)), text],
    ['a member that is given up', z.union([text.refine(rejects(0)), text]), text, 200],
  ]) {
    it(`leave no rejection unhandled: ${name}`, async () => {
      const unhandled = []
      const note = (error) => unhandled.push(error)
      process.on('unhandledRejection', note)
      const app = echoing(Body(z.object({ a, b })))
      const response = await app.post('/').send({ a: 'a', b: 'b' })
      await new Promise((resolve) => setTimeout(resolve, 20))
      process.off('unhandledRejection', note)
      expect([response.status, unhandled]).to.deep.equal([status, []])
      if (status === 500) expect(app.errors[0].message).to.equal('database down')
    })
  }

  it('mean what they do in Zod itself', () => {
    let made = 0
    const schema = z.object({
      url: z.instanceof(URL),
      id: z.number().default(() => ++made),
      name: z.string('No name').refine(() => true),
    })
    const read = standardReader(schema, 'json')
    const url = new URL('http://a/')
    expect([1, 2].map(() => read({ url, name: 'a' }).id)).to.deep.equal([1, 2])
    const expected = schema.safeParse({ url: 1 }).error.issues.map(({ message }) => message)
    expect(read({ url: 1 }).issues.map(({ detail }) => detail)).to.deep.equal(expected)
  })
})

describe('a schema is costly', () => {
  const yes = () => true
  const endless = () => z.object({ next: z.lazy(endless).optional() })
  const tagged = (tag) => z.object({ tag: z.literal(tag) })

  it('where it calls a function, or must try each member of a union', () => {
    for (const schema of [
      z.array(z.number().refine(yes)),
      z.array(z.union([z.object({ a: z.number() }), z.object({ b: z.number() })])),
      endless(),
      v.array(v.pipe(v.number(), v.check(yes))),
      v.arrayAsync(v.number()),
      v.lazy((_input) => v.number()),
      type('string.numeric.parse[]'),
      Joi.array(),
      fromTypeBox(Type.Array(Type.Refine(Type.Number(), yes))),
    ]) {
      expect(standardIsCostly(schema)).to.equal(true)
    }
  })

  it('nowhere else', () => {
    for (const schema of [
      z.array(z.object({ a: z.email().max(9).trim().optional(), b: z.int().min(1).default(1) })),
      z.array(z.union([tagged('a'), tagged('b')])),
      v.array(v.object({ a: v.optional(v.pipe(v.string(), v.email())), b: v.picklist(['a']) })),
      type({ a: 'string.email', b: 'number[]' }).array(),
      fromTypeBox(Type.Array(Type.Object({ a: Type.String({ format: 'email' }) }))),
    ]) {
      expect(standardIsCostly(schema)).to.equal(false)
    }
  })
})
