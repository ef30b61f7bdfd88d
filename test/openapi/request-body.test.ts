import { expect } from 'chai'
import { array, number, object, string } from 'yup'
import { Body, BodyStream, file, Form, RawBody, route } from 'yupera'
import { z } from 'zod'
import { described, nothing, to } from './describe.js'

const URL_ENCODED = 'application/x-www-form-urlencoded'
const MULTIPART = 'multipart/form-data'
const binary = { type: 'string', format: 'binary' }

describe('a documented request body', () => {
  const Item = object({ qty: number().required() }).meta({ id: 'Item' })

  it('is JSON for Body, with its refusals', async () => {
    const { operation, call } = await described(
      route
        .post('/')
        .use(Body(Item, { limit: 20 }))
        .returns(204)
        .handler(nothing),
    )
    const content = { 'application/json': { schema: to('Item') } }
    expect(operation.requestBody).to.deep.equal({ required: true, content })
    expect(operation.responses).to.have.all.keys('204', '400', '413', '415', 'default')
    const statuses = []
    for (const body of [{ qty: 1 }, {}, { qty: 1, pad: 'x'.repeat(20) }, 'qty=1']) {
      statuses.push((await call('/', (req) => req.send(body))).status)
    }
    expect(statuses).to.deep.equal([204, 400, 413, 415])
  })

  for (const [name, schema, required] of [
    ['an optional schema', Item.optional(), false],
    ['an object with only optional fields', object({ a: string() }), true],
    ['an optional schema of another library', z.string().optional(), false],
    ['a required schema of another library', z.string(), true],
  ] as const) {
    it(`is required only if the server requires it: ${name}`, async () => {
      const { operation, call } = await described(
        route.post('/').use(Body(schema)).returns(204).handler(nothing),
      )
      expect(operation.requestBody!.required).to.equal(required)
      expect((await call()).status).to.equal(required ? 400 : 204)
    })
  }

  it('gives each type of form the encoding that the server reads', async () => {
    const fields = { name: string(), tags: array(string()), size: object({ w: number() }) }
    const { operation, call } = await described(
      route
        .post('/')
        .use(Form(fields, { type: [URL_ENCODED, MULTIPART] }))
        .handler(({ body }) => body),
    )
    const { content } = operation.requestBody!
    const tags = { style: 'form', explode: true }
    expect(Object.entries(content).map(([type, { encoding }]) => [type, encoding])).to.deep.equal([
      [URL_ENCODED, { tags, size: { style: 'deepObject', explode: true } }],
      [MULTIPART, { tags, size: { contentType: 'application/json' } }],
    ])

    const expected = { tags: ['a', 'b'], size: { w: 1 } }
    const encoded = await call('/', (req) => req.send('tags=a&tags=b&size[w]=1'))
    const parts = await call('/', (req) =>
      req.field('tags', ['a', 'b']).field('size', '{"w":1}', { contentType: 'application/json' }),
    )
    expect([encoded.body, parts.body]).to.deep.equal([expected, expected])
  })

  it('shows the size and types of files', async () => {
    const fields = {
      image: file().maxSize(100).types(['image/png', 'image/jpeg']).required(),
      notes: array(file().types(['text/*'])),
      any: file(),
    }
    const { operation } = await described(route.post('/').use(Form(fields)).handler(nothing))
    const properties = {
      image: { ...binary, maxLength: 100 },
      notes: { type: 'array', items: { ...binary, contentMediaType: 'text/*' } },
      any: binary,
    }
    expect(operation.requestBody!.content).to.deep.equal({
      [MULTIPART]: {
        schema: { type: 'object', properties, required: ['image'] },
        encoding: {
          image: { contentType: 'image/png, image/jpeg' },
          notes: { contentType: 'text/*' },
        },
      },
    })
  })

  const JSON_TYPE = 'application/json'
  const either = { type: [JSON_TYPE, MULTIPART] }
  // prettier-ignore
  for (const [name, step, types] of [
    ['a form with no file', Form({ name: string() }), [URL_ENCODED]],
    ['an optional file', Form({ image: file() }), [MULTIPART]],
    ["an optional file of Zod's", Form(z.object({ image: z.file().optional() })), [MULTIPART]],
    ['a file deep inside', Form({ a: array(object({ b: file() })) }), [MULTIPART]],
    ['a chosen kind of form', Form({ name: string() }, { type: MULTIPART }), [MULTIPART]],
    ['JSON or a form', Body(Item, { type: [JSON_TYPE, URL_ENCODED] }), [JSON_TYPE, URL_ENCODED]],
    ['JSON as text', Body(Item, { type: 'text/plain' }), ['text/plain']],
    ['JSON or an optional file', Body({ image: file() }, either), [JSON_TYPE, MULTIPART]],
    ['JSON, though a file is required', Body({ a: object({ b: file().required() }) }, either), [MULTIPART]],
  ] as const) {
    it(`offers only types that can carry it: ${name}`, async () => {
      const { operation } = await described(route.post('/').use(step as never).handler(nothing))
      expect(Object.keys(operation.requestBody!.content)).to.deep.equal(types)
    })
  }

  it("shows another library's file of several types as a file", async () => {
    const schema = z.object({ image: z.file().mime(['image/png', 'image/gif']) })
    const { operation } = await described(route.post('/').use(Form(schema)).handler(nothing))
    const form = operation.requestBody!.content[MULTIPART]!
    expect(form.schema).to.not.have.nested.property('properties.image.anyOf')
    expect(form.encoding).to.deep.equal({ image: { contentType: 'image/png, image/gif' } })
  })

  it('names each field of an object around a file, as the server reads them', async () => {
    const fields = {
      owner: object({ photo: file().required(), place: object({ zip: number() }) }),
      pages: array(object({ scan: file().required(), number: number() }))
        .min(1)
        .required(),
      cover: object({ scan: file().required() }).optional(),
    }
    const { operation, call } = await described(
      route
        .post('/')
        .use(Form(fields))
        .handler(({ body: { owner, pages } }) => [
          owner.photo.name,
          owner.place.zip,
          pages[0]!.number,
        ]),
    )
    const { schema, encoding } = operation.requestBody!.content[MULTIPART]!
    expect(Object.keys(schema.properties!)).to.deep.equal(
      'owner[photo] owner[place] pages[0][scan] pages[0][number] cover[scan]'.split(' '),
    )
    expect(schema.required).to.deep.equal(['owner[photo]', 'pages[0][scan]'])
    expect(encoding).to.deep.equal({ 'owner[place]': { contentType: JSON_TYPE } })
    const { body } = await call('/', (req) =>
      req
        .attach('owner[photo]', Buffer.from('a'), 'a.png')
        .field('owner[place]', '{"zip":7}', { contentType: JSON_TYPE })
        .attach('pages[0][scan]', Buffer.from('b'), 'b.png')
        .field('pages[0][number]', '1'),
    )
    expect(body).to.deep.equal(['a.png', 7, 1])
  })

  for (const [name, step, content] of [
    ['RawBody', RawBody(), { '*/*': { schema: binary } }],
    [
      'RawBody of JSON',
      RawBody({ type: 'application/json' }),
      { 'application/json': { schema: {} } },
    ],
    [
      'BodyStream',
      BodyStream({ type: ['text/csv', 'image/*'] }),
      { 'text/csv': { schema: { type: 'string' } }, 'image/*': { schema: binary } },
    ],
  ] as const) {
    it(`has the accepted types for ${name}`, async () => {
      const { operation } = await described(
        route
          .put('/')
          .use(step as never)
          .handler(nothing),
      )
      expect(operation.requestBody).to.deep.equal({ required: false, content })
    })
  }

  it('is the parsed body when RawBody comes first', async () => {
    const { operation } = await described(
      route.post('/').use(RawBody()).use(Body(Item)).handler(nothing),
    )
    expect(operation.requestBody!.content).to.deep.equal({
      'application/json': { schema: to('Item') },
    })
  })

  it('must pass both schemas when two steps read it', async () => {
    const Note = object({ note: string() }).meta({ id: 'Note' })
    const { operation } = await described(
      route.post('/').use(Body(Item)).use(Body(Note)).handler(nothing),
    )
    expect(operation.requestBody!.content).to.deep.equal({
      'application/json': { schema: { allOf: [to('Item'), to('Note')] } },
    })
  })
})
