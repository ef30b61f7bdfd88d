// What browsers and generated clients send, read alike from every source and by every library.
import { type } from 'arktype'
import { expect } from 'chai'
import Joi from 'joi'
import Type from 'typebox'
import * as v from 'valibot'
import { array, boolean, lazy, mixed, number, object, string } from 'yup'
import { Form, Query } from 'yupera'
import { fromTypeBox } from 'yupera/typebox'
import { record, variant, literal } from 'yupera/yup'
import { z } from 'zod'
import {
  closeServers,
  multipart,
  MULTIPART,
  post,
  serving,
  URL_ENCODED,
  type Part,
} from './body/app.js'

const yup = object({
  on: boolean(),
  q: string(),
  pick: string().oneOf(['a', 'b']),
  tags: array(string()),
  fields: array(string().oneOf(['a', 'b'])),
  filter: object({ age: number(), tags: array(string()) }).optional(),
  sort: array(object({ by: string() })),
})
const SCHEMAS = {
  Yup: yup,
  'Yup behind lazy': lazy(() => yup),
  Zod: z
    .object({
      on: z.boolean(),
      q: z.string(),
      pick: z.enum(['a', 'b']),
      tags: z.array(z.string()),
      fields: z.array(z.enum(['a', 'b'])),
      filter: z.object({ age: z.number(), tags: z.array(z.string()) }).partial(),
      sort: z.array(z.object({ by: z.string() })),
    })
    .partial(),
  Valibot: v.partial(
    v.object({
      on: v.boolean(),
      q: v.string(),
      pick: v.picklist(['a', 'b']),
      tags: v.array(v.string()),
      fields: v.array(v.picklist(['a', 'b'])),
      filter: v.partial(v.object({ age: v.number(), tags: v.array(v.string()) })),
      sort: v.array(v.object({ by: v.string() })),
    }),
  ),
  ArkType: type({
    'on?': 'boolean',
    'q?': 'string',
    'pick?': "'a' | 'b'",
    'tags?': 'string[]',
    'fields?': "('a' | 'b')[]",
    'filter?': { 'age?': 'number', 'tags?': 'string[]' },
    'sort?': type({ by: 'string' }).array(),
  }),
  Joi: Joi.object({
    on: Joi.boolean(),
    q: Joi.string().allow(''),
    pick: Joi.string().valid('a', 'b'),
    tags: Joi.array().items(Joi.string()),
    fields: Joi.array().items(Joi.string().valid('a', 'b')),
    filter: Joi.object({ age: Joi.number(), tags: Joi.array().items(Joi.string()) }),
    sort: Joi.array().items(Joi.object({ by: Joi.string() })),
  }),
  TypeBox: fromTypeBox(
    Type.Partial(
      Type.Object({
        on: Type.Boolean(),
        q: Type.String(),
        pick: Type.Enum(['a', 'b']),
        tags: Type.Array(Type.String()),
        fields: Type.Array(Type.Enum(['a', 'b'])),
        filter: Type.Partial(Type.Object({ age: Type.Number(), tags: Type.Array(Type.String()) })),
        sort: Type.Array(Type.Object({ by: Type.String() })),
      }),
    ),
  ),
}

const bytesOf = (text: string) => Buffer.from(unescape(text), 'latin1')
const partsOf = (search: string) =>
  search.split('&').map((pair): Part => {
    const [name, value] = pair.split('=')
    return [`name="${name}"`, bytesOf(value!)]
  })

/** Gives a function that sends fields, and gives the clean value or the faults, by source. */
async function sender(schema, limits = {}) {
  const handler = ({ query, body }) => ({ clean: query ?? body })
  const inQuery = await serving(Query(schema), { handler, limits })
  const inForm = await serving(Form(schema), { handler, limits })
  const sources = {
    query: (search: string) => post(`${inQuery.url}?${search}`, undefined),
    form: (search: string) => inForm.post(URL_ENCODED, search),
    multipart: (search: string) => inForm.post(MULTIPART, multipart(...partsOf(search))),
  }
  return async (source: string, search: string) => {
    const { json, faults, status } = await sources[source](search)
    return status === 200 ? json.clean : (faults ?? status)
  }
}

const ALL = ['query', 'form', 'multipart']
const nested = (levels: number) => `${'['.repeat(levels)}${']'.repeat(levels)}`

describe('ordinary fields', () => {
  afterEach(closeServers)

  const rows: [search: string, clean: object, sources?: string[]][] = [
    ['pick=b', { pick: 'b' }],
    ['filter={"age":3,"admin":true}', { filter: { age: 3 } }],
    ['filter[tags]=["a","b"]', { filter: { tags: ['a', 'b'] } }],
    ['sort=[{"by":"a"},{"by":"b"}]', { sort: [{ by: 'a' }, { by: 'b' }] }],
    ['sort={"by":"a"}&sort={"by":"b"}', { sort: [{ by: 'a' }, { by: 'b' }] }],
    ['sort={"by":"a"}', { sort: [{ by: 'a' }] }],
    ['tags=[]&filter[tags]=[]', { tags: [], filter: { tags: [] } }],
    ['tags=%EF%BB%BF["a"]%0D%0A', { tags: ['a'] }],
    ['tags[]=["a"]', { tags: ['["a"]'] }],
    ['tags=[]&tags=["a"]', { tags: ['[]', '["a"]'] }],
    ['tags=[draft]', { tags: ['[draft]'] }],
    ['q=["a"]', { q: '["a"]' }],
    ['fields=a,b', { fields: ['a', 'b'] }],
    ['tags=a,b', { tags: ['a,b'] }],
    ['on&q', { on: true, q: '' }, ['query', 'form']],
    ['on=', {}],
    ['on=0&on=1', { on: true }, ['form', 'multipart']],
    ['on=true&on=false', { on: true }, ['form', 'multipart']],
    ['q=a&utm=%E9', { q: 'a' }],
    ['filter[age]=3&filter[utm]=%E9', { filter: { age: 3 } }],
    ['q=a&%E9=1', { q: 'a' }, ['query', 'form']],
  ]

  for (const [library, schema] of Object.entries(SCHEMAS)) {
    it(`are read by ${library}`, async () => {
      const send = await sender(schema)
      for (const [search, clean, sources = ALL] of rows) {
        for (const source of sources) {
          expect(await send(source, search), `${search} in a ${source}`).to.eql(clean)
        }
      }
    })

    it(`are still refused by ${library} where they are wrong`, async () => {
      const send = await sender(schema)
      const pointers = async (...sent: [string, string]) =>
        (await send(...sent)).map((fault) => fault.split(' ')[0])
      expect(await pointers('query', 'on=0&on=1')).to.include('#/on')
      for (const source of ALL) {
        expect(await send(source, 'q=%E9')).to.eql(['#/q encoding'])
        expect(await send(source, `tags=${nested(64)}`)).to.eql(['#/tags depth'])
        expect(await pointers(source, 'filter={"age":"x"}')).to.include('#/filter/age')
        expect(await pointers(source, 'filter={"age":')).to.include('#/filter')
        expect(await pointers(source, 'fields=a,c')).to.include('#/fields/1')
        expect(await pointers(source, 'on=0&on=1&on=1')).to.include('#/on')
      }
    })
  }

  const fields = { myName: string(), on: boolean() }
  for (const [name, schema] of Object.entries({
    'camelCase()': object(fields).camelCase(),
    'a lazy that reads the value': lazy((_) => object(fields)),
    'when()': object(fields).when('$x', () => object(fields)),
    'a variant': variant('kind', [object({ kind: literal('a'), ...fields })]),
  })) {
    it(`fail for bad bytes under ${name} only if they are kept`, async () => {
      const send = await sender(schema)
      for (const source of ALL) {
        expect(await send(source, 'kind=a&myName=a&utm=%E9')).to.include({ myName: 'a' })
        expect(await send(source, 'kind=a&myName=%E9')).to.eql(['#/myName encoding'])
      }
    })
  }

  it('fail for bad bytes in a key or a value that a record or mixed() keeps', async () => {
    for (const a of [record(string()), mixed(), object()]) {
      const send = await sender({ a })
      expect(await send('query', 'a[b]=%E9')).to.eql(['#/a/b encoding'])
      expect(await send('query', 'a[%E9]=b')).to.eql(['# encoding'])
    }
  })

  it('do not fail for an undeclared name that nests too deeply, or a part that cannot be read', async () => {
    const send = await sender(yup, { depth: 2 })
    for (const source of ALL) expect(await send(source, 'q=a&x[a][b]=1')).to.eql({ q: 'a' })
    const body = multipart(
      ['name=q', 'a'],
      ['name=x', 'YQ==', 'Content-Transfer-Encoding: base64'],
      ['name=x', 'a', 'Content-Type: text/plain; charset=none'],
      ['name=x', '{', 'Content-Type: application/json'],
      [`name=x; filename*=none''a%00`, 'a'],
      [`name*=UTF-8''%E9`, 'a'],
    )
    const { json } = await (await serving(Form(yup))).post(MULTIPART, body)
    expect(json).to.eql({ body: { q: 'a' } })
  })

  it('count the levels of JSON text on from those of its name', async () => {
    const send = await sender({ a: object({ b: array() }), q: string() }, { depth: 4 })
    for (const source of ALL) {
      expect(await send(source, 'a[b]=[[]]')).to.eql({ a: { b: [[]] } })
      expect(await send(source, 'a[b]=[[[]]]')).to.eql(['#/a/b depth'])
      expect(await send(source, 'q=[[[[[]]]]]')).to.include({ q: '[[[[[]]]]]' })
    }
  })

  it('are placed in a recursive union without trying each way through it', async () => {
    const Node = z.lazy(() =>
      z.union([z.object({ a: Node }), z.object({ a: Node, b: z.string() })]),
    )
    const send = await sender(z.object({ a: Node.optional() }))
    expect(await send('query', `a${'[a]'.repeat(60)}[b]=%E9`)).to.have.length(1)
  })
})
