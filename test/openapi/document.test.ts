import { expect } from 'chai'
import { array, date, number, object, string } from 'yup'
import { Bearer, Body, Query, route, router } from 'yupera'
import * as koa from 'yupera/koa'
import { openapi, type OpenApiInfo } from 'yupera/openapi'
import { assertValidDocument } from '../support/openapi.js'
import { described, info, nothing, to } from './describe.js'

describe('openapi()', () => {
  const ping = route.get('/ping').returns(204).handler(nothing)

  it('puts each part of the info where OpenAPI wants it', async () => {
    const about = {
      ...info,
      description: 'Sells',
      license: { name: 'MIT', identifier: 'MIT' },
      'x-team': 'a',
    }
    const rest = {
      servers: [{ url: 'https://api.example.com' }],
      tags: [{ name: 'users', description: 'People' }],
      externalDocs: { url: 'https://example.com' },
    }
    const document = openapi(router(ping), { ...about, ...rest })
    await assertValidDocument(document)
    expect(document).to.deep.include({ openapi: '3.1.0', info: about, ...rest })
  })

  it('is valid with no route', () => assertValidDocument(openapi(router(), info)))

  it('carries the text of .doc(), and the prefixes of routers', async () => {
    const doc = { summary: 'S', description: 'D', tags: ['a'], operationId: 'id', deprecated: true }
    const { document, operation } = await described(
      router(router(route.get('/b').doc(doc).handler(nothing)).prefix('/:a')).prefix('/v1'),
    )
    expect(document.paths).to.have.all.keys('/v1/{a}/b')
    expect(operation).to.deep.include(doc)
  })

  it('keeps its options out of info, and names the default server', () => {
    const options = { openapi: '3.1', ui: 'scalar', security: [], edit: nothing } as const
    const document = openapi(router(ping), { ...info, ...options })
    expect(document).to.deep.include({ info, servers: [{ url: '/' }] })
    expect(document).to.deep.equal(openapi(router(ping), info))
  })

  it('lets edit() change the finished document, or give another', () => {
    const edited = (edit: OpenApiInfo['edit']) =>
      openapi(router(ping), { ...info, openapi: '3.0', edit })
    expect(edited((one) => void (one['x-was'] = one.openapi))['x-was']).to.equal('3.0.3')
    expect(edited((one) => ({ ...one, paths: {} })).paths).to.deep.equal({})
  })

  it('merges .doc({ openapi }) into the operation, and converts the schemas in it', async () => {
    const Sale = object({ size: number().default(1) }).meta({ id: 'Sale' })
    const content = { 'application/json': { schema: Sale } }
    const post = { requestBody: { content }, responses: { 204: { description: 'Heard' } } }
    const simple = {
      'x-cost': 2,
      servers: [{ url: '/b' }],
      externalDocs: { url: 'https://a.example' },
    }
    const trace = { name: 'trace', in: 'header', schema: { type: 'string' } }
    const members = {
      ...simple,
      callbacks: { sold: { '{$request.query.hook}': { post } } },
      responses: { 204: { 'x-cached': true } },
      parameters: [{ name: 'hook', in: 'query', allowReserved: true }, trace],
    }
    const { document, operation } = await described(
      route
        .post('/')
        .doc({ openapi: members })
        .use(Query({ hook: string() }))
        .returns(204)
        .handler(nothing),
    )
    expect(operation).to.deep.include(simple)
    expect(operation.responses).to.have.all.keys('204', '400', 'default')
    expect(operation.responses[204]).to.deep.equal({ description: 'No Content', 'x-cached': true })
    expect(operation.parameters).to.deep.equal([
      {
        name: 'hook',
        in: 'query',
        required: false,
        schema: { type: 'string' },
        allowReserved: true,
      },
      trace,
    ])
    const { requestBody } = operation.callbacks!.sold!['{$request.query.hook}']!.post!
    expect(requestBody!.content['application/json']!.schema).to.deep.equal(to('Sale'))
    // The server sends a callback's body, so its default is always there.
    expect(document.components.schemas.Sale!.required).to.deep.equal(['size'])
  })

  it('leaves out a hidden route, with its schemas and schemes', () => {
    const secret = route
      .post('/secret')
      .doc({ hidden: true })
      .use(Bearer())
      .use(Body(object({ code: string() }).meta({ id: 'Secret' })))
      .handler(nothing)
    expect(openapi(router(ping, secret), info)).to.deep.equal(openapi(router(ping), info))
  })

  it('gives each method and each mount of a route its own operationId', async () => {
    const save = route.on(['put', 'patch'], '/a').doc({ operationId: 'save' }).handler(nothing)
    const { document } = await described(save, router(save).prefix('/v2'))
    const operations = Object.values(document.paths).flatMap((methods) => Object.values(methods))
    const ids = operations.map(({ operationId }) => operationId)
    expect(ids).to.deep.equal(['save', 'savePatch', 'save2', 'savePatch2'])
  })

  it('shares a schema with an id, and writes its pick and partial in place', async () => {
    const User = object({ id: number().required(), name: string().required() }).meta({ id: 'User' })
    const { document } = await described(
      route
        .post('/')
        .use(Body(User.pick(['name'])))
        .returns(User)
        .handler(nothing as never),
      route
        .patch('/')
        .use(Body(User.partial()))
        .returns(User)
        .handler(nothing as never),
    )
    const { post, patch } = document.paths['/']!
    const schemaOf = (part?: { content?: Record<string, { schema: object }> }) =>
      part!.content!['application/json']!.schema
    expect(document.components.schemas).to.have.all.keys('User', 'Problem', 'ProblemIssue')
    expect(document.components.schemas.User!.required).to.deep.equal(['id', 'name'])
    expect(schemaOf(post!.responses[200])).to.deep.equal(to('User'))
    expect(schemaOf(patch!.responses[200])).to.deep.equal(to('User'))
    expect(schemaOf(post!.requestBody)).to.deep.include({ required: ['name'] })
    expect(schemaOf(patch!.requestBody)).to.have.all.keys('type', 'properties')
  })

  it("keeps a user's Problem apart from its own", async () => {
    const Problem = object({ question: string() }).meta({ id: 'Problem' })
    const { document, operation } = await described(
      route
        .get('/')
        .returns(Problem)
        .handler(() => ({})),
    )
    expect(document.components.schemas.Problem!.properties).to.have.all.keys('question')
    expect(operation.responses.default!.content).to.deep.equal({
      'application/problem+json': { schema: to('Problem2') },
    })
  })

  function build(host: Pick<typeof koa, 'route' | 'router'>) {
    const Note = object({
      id: string().default(() => String(Math.random())),
      at: date().default(() => new Date()),
    }).meta({ id: 'Note' })
    const add = host.route
      .post('/notes')
      .use(Bearer())
      .use(Query({ n: number() }))
      .use(Body(Note))
    return host.router(add.returns(array(Note)).handler(() => []))
  }
  const express = { route, router } as never

  it('gives the same bytes for the same routes, on either host', () => {
    const texts = [express, express, koa].map((host) => JSON.stringify(openapi(build(host), info)))
    expect(new Set(texts).size).to.equal(1)
  })

  it('gives plain JSON that is safe to change', () => {
    const api = build(express)
    const first = openapi(api, info)
    const copy = JSON.parse(JSON.stringify(first))
    expect(first).to.deep.equal(copy)
    ;(first.components.schemas.Problem!.required as string[]).pop()
    Object.assign(first.components.securitySchemes!.bearer!, { scheme: 'changed' })
    expect(openapi(api, info)).to.deep.equal(copy)
  })

  const named = (path: string) => route.get(path).doc({ operationId: 'same' }).handler(nothing)
  const odd = route
    .get('/odd')
    .returns(string().meta({ jsonSchema: 1 }))
    .handler(() => '')
  for (const [name, api, given, message] of [
    ['a route for a router', ping, info, 'wrap routes in router()'],
    ['no info', router(), undefined, 'needs a title and a version'],
    ['an unknown OpenAPI', router(), { ...info, openapi: 3.1 }, "'3.1' or '3.2', not 3.1"],
    ['an async edit', router(), { ...info, edit: async () => {} }, 'cannot be async'],
    ['an unknown scheme', router(), { ...info, security: [{ key: [] }] }, 'security names "key"'],
    ['security by name alone', router(), { ...info, security: ['key'] }, '[{ bearer: [] }]'],
    ['a numeric version', router(), { ...info, version: 1 }, 'both strings'],
    [
      'a repeated operationId',
      router(named('/a'), named('/b')),
      info,
      'GET /a and GET /b have the same operationId, "same"',
    ],
    ['a bad schema, by its route', router(odd), info, 'GET /odd: meta({ jsonSchema }) takes'],
  ] as const) {
    it(`refuses ${name}`, () => {
      expect(() => openapi(api as never, given as never)).to.throw(TypeError, message)
    })
  }
})
