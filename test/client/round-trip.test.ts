import { expect } from 'chai'
import fc from 'fast-check'
import { array, boolean, date, mixed, number, object, string } from 'yup'
import { z } from 'zod'
import { Body, Cookies, file, Form, Headers, Params, Query, route, router } from 'yupera'
import { testClient } from 'yupera/testing'

let arrived: unknown
const keep = (value: unknown): void => void (arrived = value)

const Item = object({ name: string().defined(), qty: number().required() })
const scalars = { text: string(), count: number(), flag: boolean(), at: date() }
const Fields = object({
  ...scalars,
  'odd name[]&=': string(),
  texts: array(string().defined()),
  counts: array(number().required()),
  items: array(Item),
  nested: object({ item: Item, dates: array(date().required()) }).optional(),
})
const Lists = { texts: array(string().defined()), counts: array(number().required()) }

const TYPES = ['text/plain', 'application/x-www-form-urlencoded', 'multipart/form-data'] as const

const client = testClient(
  router(
    route.get('/one/:text/:id(int)/*rest').handler(({ params }) => keep({ ...params })),
    route.get('/span/:from-:to.:ext').handler(({ params }) => keep({ ...params })),
    route
      .get('/typed/:text/:count/:flag/:at/:counts')
      .use(Params({ ...scalars, counts: Lists.counts }))
      .handler(({ params }) => keep({ ...params })),
    route
      .get('/query')
      .use(Query(Fields))
      .handler(({ query }) => keep(query)),
    route
      .get('/zod')
      .use(Query(z.object({ texts: z.array(z.string()), rows: z.array(z.array(z.number())) })))
      .handler(({ query }) => keep(query)),
    route
      .get('/headers')
      .use(Headers({ ...scalars, ...Lists }))
      .handler(({ headers }) => keep(headers)),
    route
      .get('/cookies')
      .use(Cookies({ ...scalars, ...Lists }))
      .handler(({ cookies }) => keep(cookies)),
    route
      .post('/json')
      .use(Body(Fields.shape({ any: mixed().nullable() })))
      .handler(({ body }) => keep(body)),
    route
      .post('/form')
      .use(Form(Fields.shape({ note: string().nullable() })))
      .handler(({ body }) => keep(body)),
    route
      .post('/typed')
      .use(Body(Fields, { type: TYPES }))
      .handler(({ body }) => keep(body)),
    route
      .post('/encoded')
      .use(Form(Fields, { type: TYPES[1] }))
      .handler(({ body }) => keep(body)),
    route
      .post('/files')
      .use(Form({ parts: array(object({ label: string().defined(), file: file().required() })) }))
      .handler(async ({ body }) => {
        const read = async ({ label, file }: { label: string; file: File }) => {
          const bytes = new Uint8Array(await file.arrayBuffer())
          return { label, name: file.name, type: file.type, bytes }
        }
        keep(await Promise.all(body.parts!.map(read)))
      }),
  ),
)

const MARKS = [
  ...'/?#&=+%.,;:-_~*\'"\\[]{}() \t\r\n\0é\u2028\ufeff😀',
  '%2F',
  '%22',
  '..',
  'null',
  '[]',
]
const text = fc.oneof(
  fc.string({ unit: 'binary', maxLength: 8 }),
  fc.string({ unit: fc.constantFrom(...MARKS, 'a', '1'), maxLength: 8 }),
)
const segment = text.filter((value) => !/^\.{0,2}$/.test(value))
const count = fc.oneof(
  fc.integer(),
  // JSON has no negative zero.
  fc.double({ min: -1e15, max: 1e15, noNaN: true }).map((value) => value + 0),
)
const at = fc.date({
  min: new Date('0001-01-01T00:00:00Z'),
  max: new Date('9999-12-31T00:00:00Z'),
  noInvalidDate: true,
})
const list = <Item>(item: fc.Arbitrary<Item>, minLength = 1) =>
  fc.array(item, { minLength, maxLength: 4 })
const some = <Shape>(shape: { [Key in keyof Shape]: fc.Arbitrary<Shape[Key]> }) =>
  fc.record(shape, { requiredKeys: [], noNullPrototype: true })

const item = fc.record({ name: text, qty: count })
const simple = { text, count, flag: fc.boolean(), at }
const fields = {
  ...simple,
  'odd name[]&=': text,
  texts: list(text, 0),
  counts: list(count, 0),
  items: list(item, 0),
  nested: fc.record({ item, dates: list(at, 0) }),
}

/** With `mayRefuse`, the client may throw instead, but must still send a fair share of values. */
function roundTrip<Value>(
  name: string,
  values: fc.Arbitrary<Value>,
  send: (value: Value) => Promise<{ status: number; body: unknown }>,
  mayRefuse = false,
): void {
  it(name, async () => {
    const property = fc.asyncProperty(values, async (value) => {
      arrived = undefined
      const res = await send(value).catch((error: Error) => {
        fc.pre(!(mayRefuse && error.message.startsWith('Cannot send')))
        throw error
      })
      expect(res.status, JSON.stringify(res.body)).to.equal(204)
      expect(arrived).to.eql(value)
    })
    await fc.assert(property, { seed: 1, numRuns: 100, maxSkipsPerRun: 20 })
  })
}

describe('what a caller passes arrives unchanged', () => {
  roundTrip(
    'in path parameters and wildcards',
    fc.record({ text: segment, id: fc.maxSafeInteger(), rest: list(segment) }),
    (params) => client.get('/one/:text/:id(int)/*rest', { params }),
  )
  roundTrip(
    'in parameters that share a segment',
    fc.record({ from: segment, to: segment, ext: segment }),
    (params) => client.get('/span/:from-:to.:ext', { params }),
  )
  roundTrip(
    'in parameters that have a schema',
    fc.record({ ...simple, text: segment, counts: list(count) }),
    (params) => client.get('/typed/:text/:count/:flag/:at/:counts', { params }),
  )
  roundTrip('in a query', some(fields), (query) => client.get('/query', { query }))
  roundTrip(
    "in a query of another library's",
    fc.record({ texts: list(text, 0), rows: list(list(count, 0), 0) }),
    (query) => client.get('/zod', { query }),
  )

  const line = fc.oneof(text, fc.string({ maxLength: 6 }))
  const flat = some({ ...simple, text: line, texts: list(line), counts: list(count) })
  roundTrip(
    'in headers, or is refused',
    flat,
    (headers) => client.get('/headers', { headers }),
    true,
  )
  roundTrip(
    'in cookies, or is refused',
    flat,
    (cookies) => client.get('/cookies', { cookies }),
    true,
  )

  const json = fc.json({ maxDepth: 3 }).map((source) => JSON.parse(source))
  roundTrip('in JSON', some({ ...fields, any: json }), (body) => client.post('/json', { body }))
  roundTrip('in a form', some({ ...fields, note: fc.option(text) }), (form) =>
    client.post('/form', { form }),
  )
  roundTrip('in a URL-encoded form', some(fields), (form) =>
    client.post('/encoded', { form, type: TYPES[1] }),
  )
  for (const type of TYPES) {
    roundTrip(`in a body of ${type}`, some(fields), (body) => client.post('/typed', { body, type }))
  }

  const upload = fc.record({
    label: text,
    // The server keeps only the last part of a name that has folders, and refuses a NUL.
    name: segment.filter((name) => !/[/\\\0]/.test(name)),
    type: fc.constantFrom('image/png', 'text/plain', 'application/json'),
    bytes: fc.uint8Array(),
  })
  roundTrip('in files', list(upload), (uploads) => {
    const parts = uploads.map(({ label, name, type, bytes }) => ({
      label,
      file: new File([bytes], name, { type }),
    }))
    return client.post('/files', { form: { parts } })
  })
})
