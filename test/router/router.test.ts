import { expect } from 'chai'
import express from 'express'
import request from 'supertest'
import { number, object, string } from 'yup'
import { Bearer, Body, HttpError, Query, reply, route, router, services, step } from 'yupera'
import { route as koaRoute } from 'yupera/koa'
import { recordingLogger } from '../server/harness.js'
import { mounted } from '../support/mounted.js'

const at = (path) => route.get(path).handler(({ params }) => params)
const needsNumber = (path) =>
  route
    .get(path)
    .use(Query({ n: number().required() }))
    .handler(({ query }) => query.n)
const throwing = (path, error) =>
  route.get(path).handler(() => {
    throw error
  })

describe('a router', () => {
  it('nests, and joins prefixes', async () => {
    const inner = router(at('/'), at('/users/:id')).prefix('/orgs/:org')
    const app = mounted(router(inner).prefix('/v1/').add(at('/later')))
    await app.get('/v1/orgs/a').expect({ org: 'a' })
    await app.get('/v1/orgs/a/users/1').expect({ org: 'a', id: '1' })
    await app.get('/v1/later').expect(200)
  })

  it('stays as it was when it is built on', async () => {
    const api = router(needsNumber('/a'))
    api.add(at('/b')).prefix('/v1').errors({ invalidStatus: 422 })
    await mounted(api).get('/a').expect(400)
    expect(api.routes).to.have.length(1)
  })

  it('lists its routes with what they and their steps declare', () => {
    const query = object({ q: string() })
    const built = route.on(['put', 'patch'], '/a').use(Bearer()).use(Query(query)).returns(204)
    const { routes } = router(built.handler(() => {})).prefix('/v1')
    expect(routes.map(({ method, path }) => `${method} ${path}`)).to.eql([
      'put /v1/a',
      'patch /v1/a',
    ])
    expect(routes[0].inputs).to.eql([{ in: 'query', schema: query }])
    expect(routes[0].replies.map(({ status }) => status)).to.eql([401, 204])
    expect(routes[0].security[0].scheme).to.eql({ type: 'http', scheme: 'bearer' })
  })

  const mistakes = {
    'a duplicate': [() => router(at('/u/:id'), at('/U/:name/')), /GET \/U\/:name\/: .*\/u\/:id/],
    'a duplicate by prefix': [() => router(at('/a/b'), router(at('/b')).prefix('/a')), /dupl/],
    'a duplicate by an optional part': [() => router(at('/a'), at('/a{/:b}')), /duplicates/],
    'a name used by the prefix too': [() => router(at('/:id')).prefix('/:id'), /Two parameters/],
    'an unfinished route': [() => router(at('/'), route.get('/a')), /Argument 2 .*\.handler\(\)/],
    'an array': [() => router([at('/')]), /Spread an array/],
    'a Koa route': [() => router(koaRoute.get('/').handler(() => 1)), /for Koa/],
    'an unknown limit': [() => router().limits({ size: 1 }), /no limit "size"/],
    'a limit as text': [() => router().limits({ body: '1mb' }), /body must be a number/],
    'a schema with no format': [() => router().errors({ schema: object() }), /format function/],
    'an odd invalidStatus': [() => router().errors({ invalidStatus: 200 }), /400 or 422/],
    'half a logger': [() => router().logger({ info() {} }), /needs a method "debug"/],
  }
  for (const [name, [build, message]] of Object.entries(mistakes)) {
    it(`throws at once for ${name}`, () => void expect(build).to.throw(message))
  }

  it("lets a nested router's settings win, one by one", async () => {
    const post = route
      .post('/body')
      .use(Body(string()))
      .handler(() => 1)
    const logger = recordingLogger()
    const inner = router(needsNumber('/n'), post, throwing('/throw', new Error('x')))
    const own = inner.errors({ invalidStatus: 400 }).limits({ body: 100 }).logger(logger)
    const app = mounted(
      router(inner, own.prefix('/own'))
        .errors({ invalidStatus: 422, format: ({ status }) => ({ code: status }) })
        .limits({ body: 4 }),
    )
    await app.get('/n').expect(422, { code: 422 })
    await app.get('/own/n').expect(400, { code: 400 })
    await app.post('/body').type('json').send('"12345"').expect(413, { code: 413 })
    await app.post('/own/body').type('json').send('"12345"').expect(200)
    await app.get('/own/throw').expect(500, { code: 500 })
    expect([logger.lines.length, app.logged.length]).to.eql([1, 0])
  })
})

describe('.errors()', () => {
  const api = router(
    needsNumber('/n'),
    throwing('/bug', new Error('secret')),
    throwing('/403', new HttpError(403, 'No', { headers: { 'x-why': 'because' } })),
    throwing('/route', 'route'),
    route.get('/404').handler(() => reply.notFound('Gone')),
    route.get('/own').handler(() => reply.conflict({ own: true })),
  )

  it('formats every problem, and keeps only the fields of its schema', async () => {
    const format = async (problem, { req }) => ({ message: problem.detail, at: req.path, x: 1 })
    const app = mounted(api.errors({ schema: { message: string(), at: string() }, format }))
    await app.get('/n').expect(400, { message: 'The request is not valid.', at: '/n' })
    await app.get('/bug').expect(500, { at: '/bug' })
    await app.get('/403').expect(403, { message: 'No', at: '/403' }).expect('x-why', 'because')
    await app.get('/404').expect(404, { message: 'Gone', at: '/404' })
    await app.get('/404').expect('content-type', 'application/json; charset=utf-8')
    await app.get('/own').expect(409, { own: true })
  })

  it('falls back on a plain 500 when the format fails', async () => {
    const broken = [
      { format: () => Promise.reject(new Error('format')) },
      { schema: { code: number().required() }, format: () => ({}) },
    ]
    for (const options of broken) {
      const app = mounted(api.errors(options))
      await app.get('/404').expect(500).expect('content-type', 'application/problem+json')
      expect(app.logged[0].err.message).to.include('.errors({ format }) failed on a 404')
    }
  })

  it("forwards thrown errors and invalid input to Express's error middleware", async () => {
    const logger = recordingLogger()
    const app = express()
      .use(api.errors({ forward: true }).logger(logger))
      .use((error, _req, res, _next) => {
        res.status(599).json([error.status, error.cause ?? error.message, error.problem?.errors])
      })
    await request(app).get('/bug').expect(599, [null, 'secret', null])
    await request(app).get('/403').expect(599, [403, 'No', null])
    await request(app).get('/route').expect(599, [null, 'route', null])
    expect((await request(app).get('/n')).body[2][0]).to.include({ pointer: '#/n' })
    await request(app).get('/404').expect(404)
    expect(logger.lines).to.be.empty
  })
})

describe('.override()', () => {
  const base = services({ db: () => 'real db' })
  const service = base.extend({
    user: step
      .use(Bearer())
      .use(base('db'))
      .provide(({ token, db }) => `${token} of ${db}`),
  })
  const guard = step.returns(403).run(() => reply.forbidden())
  const inTransaction = step.wrap((_, next) => next({ tx: 'real' }))
  const api = router(
    router(
      route
        .get('/me')
        .use(service('user'))
        .handler(({ user }) => user),
    ),
    route
      .get('/guarded')
      .use(guard)
      .use(inTransaction)
      .handler(({ tx }) => tx),
  )

  it('replaces a service with all that it uses, and leaves the first router alone', async () => {
    await mounted(api.override(service('user'), () => 'fake'))
      .get('/me')
      .expect(200, '"fake"')
    await mounted(api).get('/me').expect(401)
  })

  it('reaches a service that only another step uses', async () => {
    await mounted(api.override(service('db'), async () => 'fake db'))
      .get('/me')
      .auth('t', { type: 'bearer' })
      .expect(200, '"t of fake db"')
  })

  it('replaces plain and wrapping steps', async () => {
    const faked = api.override(guard, () => {}).override(inTransaction, () => ({ tx: 'fake' }))
    await mounted(faked).get('/guarded').expect(200, '"fake"')
  })

  it('lets a stand-in refuse, or use the step that it replaces', async () => {
    await mounted(api.override(service('user'), () => reply.forbidden()))
      .get('/me')
      .expect(403)
    const spy = step.use(service('db')).provide(({ db }) => `spied ${db}`)
    await mounted(api.override(service('db'), spy))
      .get('/me')
      .auth('t', { type: 'bearer' })
      .expect(200, '"t of spied real db"')
  })
})
