import { expect } from 'chai'
import { array, boolean, date, lazy, number, object, string, tuple, type Schema } from 'yup'
import { Cookies, Headers, Params, Query, route } from 'yupera'
import { record, union } from 'yupera/yup'
import { z } from 'zod'
import { described, nothing } from './describe.js'

const text = { type: 'string' }
const DAY = '2024-02-29T00:00:00.000Z'

describe('a documented query parameter', () => {
  const form = { style: 'form', explode: true }
  const deep = { style: 'deepObject', explode: true }
  const age = () => object({ age: number() }).optional()
  // prettier-ignore
  const cases = [
    ['a scalar', boolean(), {}, 'q=true', true],
    ['a date', date(), {}, `q=${DAY}`, DAY],
    ['an array', array(string()), form, 'q=a,b&q=c', ['a,b', 'c']],
    ['a tuple', tuple([number(), string()]), form, 'q=1&q=a', [1, 'a']],
    ['an object', age(), deep, 'q[age]=3', { age: 3 }],
    ['a shared object', age().meta({ id: 'Filter' }), deep, 'q[age]=3', { age: 3 }],
  ] as const
  for (const [name, q, style, search, value] of cases) {
    it(`has the style that the server reads: ${name}`, async () => {
      const { operation, call } = await described(
        route
          .get('/')
          .use(Query({ q }))
          .handler(({ query }) => query),
      )
      const { schema, ...parameter } = operation.parameters![0]!
      expect(parameter).to.deep.equal({ name: 'q', in: 'query', required: false, ...style })
      expect(schema).to.have.any.keys('type', '$ref')
      expect((await call(`/?${search}`)).body).to.deep.equal({ q: value })
    })
  }

  const echo = (q: object) =>
    described(
      route
        .get('/')
        .use(Query({ q } as never))
        .handler(({ query }) => query),
    )

  for (const [name, q, value] of [
    ['an array of objects', array(age()), [{ age: 3 }]],
    ['an array of arrays', array(array(number())), [[1], [2, 3]]],
    [
      'a nested object that is optional, but not its field',
      object({ id: number().required(), of: age() }).optional(),
      { id: 1, of: { age: 3 } },
    ],
    ['a nested object that parses JSON', object({ of: age() }).json(), { of: { age: 3 } }],
  ] as const) {
    it(`is a string of JSON where no style can write it: ${name}`, async () => {
      const { operation, call } = await echo(q)
      const [parameter] = operation.parameters!
      expect(parameter).to.not.have.any.keys('style', 'content')
      expect(parameter!.schema).to.include({ type: 'string', contentMediaType: 'application/json' })
      expect(parameter!.schema!.contentSchema).to.include({ type: q.type })
      const { body } = await call(`/?q=${encodeURIComponent(JSON.stringify(value))}`)
      expect(body).to.deep.equal({ q: value })
    })
  }

  it('is one parameter for each field of an object that is deeper than deepObject', async () => {
    const { operation, call } = await echo(
      object({ name: string().required(), tags: array(string()), owner: age() }),
    )
    expect(operation.parameters!.map((one) => [one.name, one.required, one.style])).to.deep.equal([
      ['q[name]', true, undefined],
      ['q[tags]', false, 'form'],
      ['q[owner]', false, 'deepObject'],
    ])
    const { body } = await call('/?q[name]=a&q[tags]=b&q[tags]=c&q[owner][age]=3')
    expect(body).to.deep.equal({ q: { name: 'a', tags: ['b', 'c'], owner: { age: 3 } } })
  })

  it('is not spread where it holds itself', async () => {
    const inner = lazy(() => Filter)
    const Filter: Schema = object({
      name: string(),
      not: union([inner, string()]).optional(),
      or: inner,
    })
      .nullable()
      .optional()
    const { parameters } = (await echo(Filter)).operation
    expect(parameters!.map(({ name, schema }) => [name, schema!.contentMediaType])).to.deep.equal([
      ['q[name]', undefined],
      ['q[not]', 'application/json'],
      ['q[or]', 'application/json'],
    ])
  })

  it('is JSON text if its schema parses that', async () => {
    const { operation, call } = await described(
      route
        .get('/')
        .use(Query({ q: age().json() }))
        .handler(({ query }) => query),
    )
    expect(operation.parameters![0]).to.not.have.any.keys('schema', 'style')
    expect(operation.parameters![0]!.content).to.have.all.keys('application/json')
    expect((await call('/?q={"age":3}')).body).to.deep.equal({ q: { age: 3 } })
  })

  it('shows its notes and default, and no null or empty choice', async () => {
    const query = {
      page: number().default(1).meta({ description: 'From 1', deprecated: true }),
      email: string().email().nullable(),
      name: string().defined(),
    }
    const { operation } = await described(route.get('/').use(Query(query)).handler(nothing))
    expect(operation.parameters).to.deep.equal([
      {
        name: 'page',
        in: 'query',
        description: 'From 1',
        required: false,
        deprecated: true,
        schema: { type: 'number', default: 1, deprecated: true },
      },
      { name: 'email', in: 'query', required: false, schema: { ...text, format: 'email' } },
      { name: 'name', in: 'query', required: true, schema: text },
    ])
  })

  it('has an example only if the user gave one', async () => {
    const query = {
      tags: array(string()).meta({ example: ['a'] }),
      site: string().url().required(),
    }
    const { operation } = await described(route.get('/').use(Query(query)).handler(nothing))
    expect(operation.parameters!.map(({ example }) => example)).to.deep.equal([['a'], undefined])
  })

  it('stands once when two steps read it, with the rules of both', async () => {
    const { operation } = await described(
      route
        .get('/')
        .use(Query({ n: number().min(1) }))
        .use(Query({ n: number().max(9).required() }))
        .handler(nothing),
    )
    const schema = { type: 'number', minimum: 1, maximum: 9 }
    expect(operation.parameters).to.deep.equal([{ name: 'n', in: 'query', required: true, schema }])
  })

  it('is one free object if the schema names no field', async () => {
    const { operation } = await described(route.get('/').use(Query(object())).handler(nothing))
    const schema = { type: 'object', additionalProperties: true }
    expect(operation.parameters).to.deep.equal([{ name: 'query', in: 'query', ...form, schema }])
  })

  it("is one free object of a record's values", async () => {
    const { operation } = await described(
      route
        .get('/')
        .use(Query(record(number())))
        .handler(nothing),
    )
    expect(operation.parameters![0]!.schema!.additionalProperties).to.deep.equal({ type: 'number' })
  })

  it('comes from another library too', async () => {
    const query = z.object({ tags: z.array(z.string()), page: z.number().default(1) })
    const { operation } = await described(route.get('/').use(Query(query)).handler(nothing))
    expect(operation.parameters).to.deep.equal([
      {
        name: 'tags',
        in: 'query',
        required: true,
        ...form,
        schema: { type: 'array', items: text },
      },
      { name: 'page', in: 'query', required: false, schema: { type: 'number', default: 1 } },
    ])
  })
})

describe('a documented header or cookie', () => {
  it('keeps its declared name, and stands once in any letter case', async () => {
    const { operation } = await described(
      route
        .get('/')
        .use(Headers({ 'X-Key': string() }))
        .use(Headers({ 'x-key': string().defined(), accept: string(), 'content-type': string() }))
        .use(Cookies({ session: string().defined() }))
        .handler(nothing),
    )
    expect(operation.parameters).to.deep.equal([
      { name: 'X-Key', in: 'header', required: true, schema: text },
      { name: 'session', in: 'cookie', required: true, schema: text },
    ])
  })

  for (const [name, item, sent, values, limits] of [
    ['numbers', number(), '1,2', [1, 2], {}],
    ['strings', string(), 'a,b', ['a', 'b'], { path: 1, cookie: 1 }],
  ] as const) {
    it(`allows several ${name} only where the server splits them at commas`, async () => {
      const list = array(item as never).required()
      const { operation, call } = await described(
        route
          .get('/:list')
          .use(Params({ list }))
          .use(Headers({ list }))
          .use(Cookies({ list }))
          .handler(({ params, headers, cookies }) => ({
            path: params.list,
            header: headers.list,
            cookie: cookies.list,
          })),
      )
      const { body } = await call(`/${sent}`, (req) =>
        req.set({ list: sent, cookie: `list=${sent}` }),
      )
      expect(operation.parameters).to.have.length(3)
      expect(operation.parameters![2]).to.include({ in: 'cookie', style: 'form', explode: false })
      for (const { in: place, schema } of operation.parameters!) {
        expect(schema!.maxItems, place).to.equal((limits as Record<string, number>)[place])
        expect(body[place], place).to.deep.equal(schema!.maxItems ? [sent] : values)
      }
    })
  }
})

describe('a documented path', () => {
  const schemasOf = ({ parameters = [] }: { parameters?: { name: string; schema?: object }[] }) =>
    Object.fromEntries(parameters.map(({ name, schema }) => [name, schema]))

  it('types each parameter from the path and from Params', async () => {
    const { document, operation } = await described(
      route
        .get('/:plain/:int(int)/:both(int)/:checked/*rest')
        .use(Params({ both: number().min(1), checked: string().uuid() }))
        .handler(nothing),
    )
    expect(document.paths).to.have.all.keys('/{plain}/{int}/{both}/{checked}/{rest}')
    expect(schemasOf(operation)).to.deep.equal({
      plain: text,
      int: { type: 'integer' },
      both: { type: 'integer', minimum: 1 },
      checked: { ...text, format: 'uuid' },
      rest: text,
    })
    expect(operation.parameters!.every(({ required }) => required)).to.equal(true)
    expect(operation.parameters![4]!.description).to.include('slashes')
  })

  it('stands once for each choice of its optional groups', async () => {
    const { document } = await described(
      route.get('/files{/:folder}{/*rest}').doc({ operationId: 'list' }).handler(nothing),
      route.get('{/:page(int)}').doc({ operationId: 'home' }).handler(nothing),
    )
    const ids = Object.entries(document.paths).map(([path, { get }]) => [path, get!.operationId])
    expect(ids).to.deep.equal([
      ['/files/{folder}/{rest}', 'list'],
      ['/files/{folder}', 'listWithoutRest'],
      ['/files', 'listWithoutFolderAndRest'],
      ['/{page}', 'home'],
      ['/', 'homeWithoutPage'],
    ])
    expect(document.paths['/files']!.get).to.not.have.property('parameters')
  })

  it('is shared by routes that differ only in the names and kinds of parameters', async () => {
    const { document, operation } = await described(
      route
        .get('/users/:id(int)')
        .doc({ summary: 'By id' })
        .returns(number())
        .handler(() => 1),
      route
        .get('/users/:name')
        .doc({ summary: 'By name' })
        .returns(string())
        .handler(() => 'a'),
      route.delete('/users/:user').handler(nothing),
    )
    expect(document.paths).to.have.all.keys('/users/{id}')
    expect(operation.summary).to.equal('By id / By name')
    expect(schemasOf(operation)).to.deep.equal({ id: { anyOf: [{ type: 'integer' }, text] } })
    expect(operation.responses[200]!.content).to.deep.equal({
      'application/json': { schema: { anyOf: [{ type: 'number' }, text] } },
    })
    expect(schemasOf(document.paths['/users/{id}']!.delete!)).to.deep.equal({ id: text })
  })

  it('is written as a client sends it', async () => {
    const { document, call } = await described(route.get('/café/\\{a\\}/').handler(() => 1))
    expect(document.paths).to.have.all.keys('/caf%C3%A9/%7Ba%7D')
    expect((await call()).status).to.equal(200)
  })
})
