import { expect } from 'chai'
import { Readable } from 'node:stream'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { createGzip } from 'node:zlib'
import { bodyParser } from '@koa/bodyparser'
import Koa from 'koa'
import mount from 'koa-mount'
import request from 'supertest'
import { array, number, string } from 'yup'
import * as onExpress from 'yupera'
import * as onKoa from 'yupera/koa'
import { serve } from 'yupera/server'
import { launch, recordingLogger, rejection, start, stopAll } from '../server/harness.js'

const { Body, Form, HttpError, Query, RawBody, reply, route, router } = onKoa

const appOf = (...middleware) => middleware.reduce((app, one) => app.use(one), new Koa())
const client = (...middleware) => request(appOf(...middleware).callback())
const answering = (handler) => router(route.get('/').handler(handler)).logger(false)
const after = (change) => (ctx, next) => next().then(() => change(ctx))

describe('yupera/koa', () => {
  afterEach(stopAll)

  it('exports all that yupera does, but for fromExpress', () => {
    expect(onKoa).to.have.all.keys(Object.keys(onExpress).filter((name) => name !== 'fromExpress'))
  })

  it("gives a handler Koa's ctx, and no req or res", async () => {
    const signIn = (ctx, next) => ((ctx.state.user = 'Ada'), next())
    const api = answering(({ ctx, req, res }) => ({ user: ctx.state.user, req, res }))
    await client(signIn, api).get('/').expect(200, { user: 'Ada' })
  })

  describe('for middleware in front', () => {
    const api = router(route.post('/users/:id(int)').handler(() => reply.created({ id: 7 })))

    it('shows the status, body, type and route', async () => {
      const look = (ctx) =>
        (ctx.body = [ctx.status, ctx.body, ctx.type, ctx.params, ctx._matchedRoute])
      await client(after(look), api)
        .post('/users/7')
        .expect(201, [201, '{"id":7}', 'application/json', { id: '7' }, '/users/:id(int)'])
    })

    it('shows JSON as a string, also if it is not ASCII', async () => {
      const named = route.get('/').returns({ name: string() })
      const look = (ctx) => (ctx.body = [ctx.body])
      await client(after(look), router(named.handler(() => ({ name: 'Zoë' }))))
        .get('/')
        .expect(200, ['{"name":"Zoë"}'])
    })

    it('lets it change the status, body and headers', async () => {
      const change = (ctx) => {
        Object.assign(ctx, { status: 200, type: 'text', body: 'a longer body than before' })
        ctx.set('x-late', '1')
      }
      const response = client(after(change), api).post('/users/7')
      await response.expect(200, 'a longer body than before').expect('x-late', '1')
    })

    for (const [what, make] of [
      ['text', () => reply.text('hello')],
      ['a file', () => reply.file(Buffer.from('hello'), { type: 'text/plain' })],
    ]) {
      it(`lets it compress ${what}`, async () => {
        const compress = (ctx) => {
          const source = Readable.from(ctx.body)
          ctx.set('content-encoding', 'gzip')
          ctx.body = source.pipe(createGzip())
        }
        await client(after(compress), answering(make)).get('/').expect(200, 'hello')
      })
    }

    it('closes a stream that it replaces', async () => {
      const source = new Readable({
        read() {
          this.push('more')
        },
      })
      const closed = new Promise((resolve) => source.on('close', resolve))
      const replace = after((ctx) => (ctx.body = 'other'))
      const api = answering(() => reply.stream(source, { type: 'text/plain' }))
      await client(replace, api).get('/').expect(200, 'other')
      await closed
    })

    it('replaces a default that it has set', async () => {
      const preset = (ctx, next) => (Object.assign(ctx, { status: 404, body: { no: 1 } }), next())
      await client(
        preset,
        answering(() => reply.text('yes')),
      )
        .get('/')
        .expect(200, 'yes')
      await client(
        preset,
        answering(() => reply.accepted()),
      )
        .get('/')
        .expect(202, '')
    })
  })

  describe('through ctx', () => {
    for (const [what, act, status, body] of [
      ['a body', (ctx) => void (ctx.body = 'own'), 200, 'own'],
      ['a 403 alone', (ctx) => void (ctx.status = 403), 403, 'Forbidden'],
      ['a 404 alone', (ctx) => void (ctx.status = 404), 404, 'Not Found'],
      ['a redirect', (ctx) => ctx.redirect('/login'), 302, /login/],
      ['ctx.throw()', (ctx) => ctx.throw(401, 'Who?'), 401, /"detail":"Who\?"/],
      ['ctx.assert()', (ctx) => ctx.assert(false, 403, 'No'), 403, /"detail":"No"/],
      ['a pipe', ({ res }) => void Readable.from(['a', 'b']).pipe(res.writeHead(200)), 200, 'ab'],
      [
        'respond = false',
        (ctx) => (
          (ctx.respond = false),
          void setImmediate(() => ctx.res.writeHead(200).end('late'))
        ),
        200,
        'late',
      ],
    ]) {
      it(`a step answers with ${what}, and the handler does not run`, async () => {
        const guarded = route.get('/').use(({ ctx }) => act(ctx))
        const api = router(guarded.handler(() => 'handler'))
        await client(api).get('/').expect(status).expect(body)
      })
    }

    it('a handler sets headers and cookies, and still returns its reply', async () => {
      const api = answering(({ ctx }) => {
        ctx.set('x-own', '1')
        ctx.cookies.set('a', '1')
        return reply.ok(1, { cookies: { b: '2' } })
      })
      const { headers } = await client(api).get('/').expect(200, '1').expect('x-own', '1')
      expect(headers['set-cookie'].map((line) => line.split(';')[0])).to.deep.equal(['a=1', 'b=2'])
    })

    for (const fields of [{ body: 'secret' }, { respond: false }]) {
      it(`a throw after ${JSON.stringify(fields)} is a plain 500`, async () => {
        const api = answering(async ({ ctx }) => {
          await nextTurn(Object.assign(ctx, fields))
          throw new Error('secret')
        })
        const { body } = await client(api).get('/').expect(500)
        expect(body).to.have.all.keys('type', 'title', 'status')
      })
    }
  })

  it("forwards an error with its status to Koa's own handler", async () => {
    const api = answering(() => Promise.reject(new HttpError(409, 'Taken')))
    await client(api.errors({ forward: true }))
      .get('/')
      .expect(409, 'Taken')
  })

  describe('behind @koa/bodyparser', () => {
    const fields = { n: number().required(), tags: array(string()) }
    const api = router(
      route
        .post('/json')
        .use(Body(fields))
        .handler(({ body }) => body),
      route
        .post('/form')
        .use(Form(fields))
        .handler(({ body }) => body),
      route
        .post('/raw')
        .use(RawBody())
        .handler(({ raw }) => `${raw}`),
    ).logger(false)
    const post = (path) => client(bodyParser(), api).post(path)

    it('checks what it has parsed', async () => {
      await post('/json').send({ n: 1, other: 2 }).expect(200, { n: 1 })
      await post('/json').send({ n: 'x' }).expect(400)
      await post('/json').type('form').send('n=1').expect(415)
      await post('/form')
        .type('form')
        .send('n=1&tags=a')
        .expect(200, { n: 1, tags: ['a'] })
    })

    it('reads what it has left alone', async () => {
      await post('/form').field('n', '2').expect(200, { n: 2 })
      await post('/raw').type('text').send('hi').expect(200, '"hi"')
    })

    it('does not pass its text off as the bytes that were sent', () =>
      post('/raw').send({ n: 1 }).expect(500))
  })

  it('works under koa-mount, with its query and its fallback', async () => {
    const find = route.get('/users/:id').use(Query({ n: number() }))
    const api = router(find.handler(({ params, query }) => ({ ...params, ...query })))
    const agent = () => client(mount('/v1', api), api.fallback)
    await agent().get('/v1/users/7?n=1').expect(200, { id: '7', n: 1 })
    await agent().put('/v1/users/7').expect(405)
  })

  it('names its route in access logs', async () => {
    const logger = recordingLogger()
    const api = router(route.get('/users/:id').handler(() => 1))
    const { url, close } = await start(appOf(mount('/v1', api)), { logger, accessLog: true })
    await request(url).get('/v1/users/7')
    await close()
    expect(logger.lines[1]).to.include({
      path: '/v1/users/7',
      route: 'GET /users/:id',
      status: 200,
    })
  })

  it('runs where Express is not installed', async () => {
    await request((await launch('without-express')).url)
      .get('/')
      .expect(200, 'from Koa')
  })

  it("refuses the other host's routes, and a router in place of its app", async () => {
    const [koa, express] = [route, onExpress.route].map((one) => one.get('/').handler(() => 1))
    expect(() => router(express)).to.throw('is for Express, but the router is for Koa')
    expect(() => onExpress.router(router(koa))).to.throw(
      'is for Koa, but the router is for Express',
    )
    expect((await rejection(serve(router(koa)))).message).to.include('serve(new Koa().use(api))')
  })
})
