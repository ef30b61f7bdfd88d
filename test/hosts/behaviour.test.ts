// What holds on every host. Each test runs on Express 5, Express 4 and Koa.
import { expect } from 'chai'
import { AsyncLocalStorage } from 'node:async_hooks'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { text } from 'node:stream/consumers'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { gzipSync } from 'node:zlib'
import express from 'express'
import express4 from 'express4'
import createError from 'http-errors'
import Koa from 'koa'
import request from 'supertest'
import { array, number, object, string } from 'yup'
import * as onExpress from 'yupera'
import * as onKoa from 'yupera/koa'
import { dial, gate, get, recordingLogger, rejection } from '../server/harness.js'
import { start, stopAll, until } from '../server/harness.js'

const expressHost = (name, create) => ({
  name,
  yupera: onExpress,
  create,
  answers: (body) => (_req, res) => res.send(body),
  catching: (app, api) =>
    app.use(api).use((error, _req, res, _next) => res.status(418).send(error.message)),
  answerWith: ({ res }, status, body) => void res.status(status).send(body),
  responseOf: ({ res }) => res,
})

const hosts = [
  expressHost('Express 5', express),
  expressHost('Express 4', express4),
  {
    name: 'Koa',
    yupera: onKoa,
    create: () => new Koa(),
    answers: (body) => (ctx) => (ctx.body = body),
    catching: (app, api) =>
      app
        .use((ctx, next) =>
          next().catch((e) => Object.assign(ctx, { status: 418, body: e.message })),
        )
        .use(api),
    answerWith: ({ ctx }, status, body) => void Object.assign(ctx, { status, body }),
    responseOf: ({ ctx }) => ctx.res,
  },
]

const PROBLEM = /^application\/problem\+json/
const thisFile = new URL(import.meta.url)

for (const host of hosts) {
  const { route, router, step, services, reply, events, file, media, HttpError } = host.yupera
  const { Bearer, Body, BodyStream, Cookies, ETag, Form, Headers, Params, Query } = host.yupera
  const { RawBody } = host.yupera

  describe(`on ${host.name}`, () => {
    let logger
    const errorsLogged = () => logger.lines.filter(({ level }) => level === 'error')
    beforeEach(() => (logger = recordingLogger()))
    afterEach(stopAll)

    async function listen(app) {
      // Koa would print these, next to what the router has logged.
      app.on('error', (err) => logger.error('Koa', { err }))
      const running = await start(app, { logger })
      return Object.assign(request(running.url), { running })
    }
    function serving(...items) {
      const api = router(...items)
      return listen(host.create().use(api).use(api.fallback))
    }
    const answering = (handler) => serving(route.get('/').handler(handler))

    describe('a checked reply that is not ASCII', () => {
      const value = { name: 'Zoë — 李 🙂' }
      const Named = object({ name: string().required() })
      const named = route.get('/').returns(Named)

      it('has its length in bytes, beside a header in Latin-1', async () => {
        const app = await serving(
          named.handler(() => reply.ok(value, { headers: { 'x-by': 'Zoë' } })),
        )
        const { body, headers } = await app.get('/').expect(200)
        expect(body).to.deep.equal(value)
        expect(headers['x-by']).to.equal('Zoë')
        expect(Number(headers['content-length'])).to.equal(Buffer.byteLength(JSON.stringify(value)))
      })

      it('is a value to a wrapping step', async () => {
        let seen
        const watching = step.wrap(async (_context, next) => {
          const answer = await next()
          seen = answer.body
          return answer
        })
        await (await serving(named.use(watching).handler(() => value))).get('/').expect(200, value)
        expect(seen).to.deep.equal(value)
      })

      it('is text in an event', async () => {
        const feed = route.get('/').returns(events(Named))
        const app = await serving(
          feed.handler(async function* () {
            yield value
          }),
        )
        expect((await app.get('/')).text).to.include(`data: ${JSON.stringify(value)}\n`)
      })
    })

    describe('routing', () => {
      const named = (path) => route.get(path).handler(({ params }) => ({ path, params }))
      const paths = [
        '/users/:name',
        '/users/:id(int)',
        '/users/me',
        '/files/*rest',
        '/list{/:page}',
      ]
      const api = router(...paths.map(named), router(named('/info')).prefix('/orgs/:org'))

      for (const [url, path, params] of [
        ['/users/me', '/users/me', {}],
        ['/USERS/me/?a=1', '/users/me', {}],
        ['/users/7', '/users/:id(int)', { id: 7 }],
        ['/users/J%C3%BC%2F', '/users/:name', { name: 'Jü/' }],
        ['/files/a/b.txt', '/files/*rest', { rest: ['a', 'b.txt'] }],
        ['/list', '/list{/:page}', {}],
        ['/orgs/acme/info', '/info', { org: 'acme' }],
      ]) {
        it(`takes ${url} to ${path}`, async () => {
          await (await serving(api)).get(url).expect(200, { path, params })
        })
      }

      it('serves HEAD from GET, with its length and no body', async () => {
        const { port } = (await answering(() => 'héllo')).running
        const line = await dial(port, 'HEAD / HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n')
        await line.closed
        expect(line.text).to.match(/^HTTP\/1.1 200 .*content-length: 8\r\n(.*\r\n)?\r\n$/is)
      })

      it('refuses a bad escape with a 400', async () => {
        await (await serving(api)).get('/users/%E0').expect(400).expect('content-type', PROBLEM)
      })

      it('passes on what it does not match', async () => {
        const agent = await listen(host.create().use(api).use(host.answers('legacy')))
        await agent.get('/nope').expect(200, 'legacy')
        await agent.post('/users/me').expect(200, 'legacy')
      })

      it('falls back to a 404, a 405 and an answer to OPTIONS', async () => {
        const agent = await serving(api)
        await agent.get('/nope').expect(404).expect('content-type', PROBLEM)
        await agent.post('/users/me').expect(405).expect('allow', 'GET, HEAD, OPTIONS')
        await agent.options('/users/me').expect(204).expect('allow', 'GET, HEAD, OPTIONS')
      })
    })

    describe('built-in steps', () => {
      const n = { n: number().required() }
      const inputs = route
        .post('/:n')
        .use(Params(n))
        .use(Query({ ...n, tags: array(string()).default([]) }))
        .use(Headers({ 'X-N': n.n }))
        .use(Cookies(n))
        .use(Body(n, { limit: 50 }))
        .handler(({ params, query, headers, cookies, body }) => [
          params,
          query,
          headers,
          cookies,
          body,
        ])

      it('read every part of a request', async () => {
        await (
          await serving(inputs)
        )
          .post('/1?n=2&tags=a&other=x')
          .set({ 'x-n': '3', cookie: 'n=4; other=x' })
          .send({ n: 5, other: 'x' })
          .expect(200, [{ n: 1 }, { n: 2, tags: ['a'] }, { 'X-N': 3 }, { n: 4 }, { n: 5 }])
      })

      it('report all their errors in one problem', async () => {
        const { body } = await (await serving(inputs)).post('/x').send({}).expect(400)
        const places = body.errors.map((error) => error.in)
        expect(places).to.deep.equal(['path', 'query', 'header', 'cookie', 'body'])
      })

      for (const [status, type, sent] of [
        [400, 'json', '{"n":'],
        [413, 'json', `{"n":1${' '.repeat(50)}}`],
        [415, 'text', '{"n":1}'],
      ]) {
        it(`refuse a body with a ${status}`, async () => {
          const agent = await serving(
            route
              .post('/')
              .use(Body(n, { limit: 50 }))
              .handler(() => 1),
          )
          await agent.post('/').type(type).send(sent).expect(status).expect('content-type', PROBLEM)
        })
      }

      it('read forms and uploads', async () => {
        const upload = route
          .post('/')
          .use(Form({ ...n, note: file() }))
          .handler(async ({ body }) => [body.n, body.note?.name, await body.note?.text()])
        const agent = await serving(upload)
        await agent.post('/').type('form').send('n=1').expect(200, [1, null, null])
        const sending = agent.post('/').field('n', '2').attach('note', Buffer.from('hi'), 'a.txt')
        await sending.expect(200, [2, 'a.txt', 'hi'])
      })

      it('give the bytes of a body, whole or as a stream', async () => {
        const agent = await serving(
          route
            .post('/raw')
            .use(RawBody())
            .use(Body(n))
            .handler(({ raw, body }) => [`${raw}`, body]),
          route
            .post('/stream')
            .use(BodyStream())
            .handler(({ stream }) => text(stream)),
        )
        await agent
          .post('/raw')
          .type('json')
          .send('{ "n": 1 }')
          .expect(200, ['{ "n": 1 }', { n: 1 }])
        await agent
          .post('/stream')
          .set('content-encoding', 'gzip')
          .send(gzipSync('hi'))
          .expect('"hi"')
      })

      it('take a bearer token, or ask for one', async () => {
        const agent = await serving(
          route
            .get('/')
            .use(Bearer())
            .handler(({ token }) => token),
        )
        await agent.get('/').set('authorization', 'Bearer abc').expect(200, '"abc"')
        await agent
          .get('/')
          .expect(401)
          .expect('www-authenticate', /^Bearer/)
      })

      it('answer a conditional GET', async () => {
        const agent = await serving(
          route
            .get('/')
            .use(ETag())
            .handler(() => 'same'),
        )
        const { etag } = (await agent.get('/').expect(200, '"same"')).headers
        await agent.get('/').set('if-none-match', etag).expect(304, '').expect('etag', etag)
      })

      for (const [name, reader, type, sent] of [
        ['Body', Body(n), 'json', '{"n":1}'],
        ['Form', Form(n), 'x-www-form-urlencoded', 'n=1'],
        ['RawBody', RawBody(), 'octet-stream', 'n'],
      ]) {
        it(`keep AsyncLocalStorage across ${name}`, async () => {
          const storage = new AsyncLocalStorage()
          const within = step.wrap((_context, next) => storage.run('kept', () => next()))
          const post = route.post('/').use(within).use(reader)
          const { running } = await serving(post.handler(() => storage.getStore()))
          const head = `Expect: 100-continue\r\nContent-Type: application/${type}\r\nContent-Length: ${sent.length}`
          const line = await dial(running.port, `POST / HTTP/1.1\r\nHost: a\r\n${head}\r\n\r\n`)
          await line.sees('100 Continue')
          line.socket.end(sent)
          await line.closed
          expect(line.text).to.match(/"kept"$/)
        })
      }
    })

    describe('steps, services and cleanups', () => {
      it('add fields in order, or answer in place of the handler', async () => {
        const guard = step
          .use(Query({ role: string() }))
          .returns(403)
          .run(async ({ query }) => (query.role ? { role: query.role } : reply.forbidden('No')))
        const loud = route.use(guard).use(({ role }) => ({ loud: role.toUpperCase() }))
        const agent = await serving(loud.get('/').handler(({ loud, query }) => ({ loud, query })))
        await agent.get('/?role=admin').expect(200, { loud: 'ADMIN' })
        expect((await agent.get('/').expect(403)).body.detail).to.equal('No')
      })

      it('wrap the rest, and may change its reply', async () => {
        const wrap = step.wrap(async (_context, next) => {
          const sent = await next({ tx: 7 })
          return sent.with({ headers: { 'x-saw': sent.status } })
        })
        const agent = await serving(
          route
            .get('/')
            .use(wrap)
            .handler(({ tx }) => reply.created(tx)),
        )
        await agent.get('/').expect(201, '7').expect('x-saw', '201')
      })

      it('run a provider once a request, unless it is overridden', async () => {
        let calls = 0
        const base = services({ db: () => ++calls })
        const service = base.extend({
          user: step.use(base('db')).provide(({ db }) => `user ${db}`),
        })
        const both = route.get('/').use(service('user')).use(service('db'))
        const api = router(both.handler(({ user, db }) => [user, db]))
        const agent = await serving(
          api,
          api.prefix('/fake').override(service('db'), () => 0),
        )
        await agent.get('/').expect(['user 1', 1])
        await agent.get('/fake').expect(['user 0', 0])
        await agent.get('/').expect(['user 2', 2])
      })

      for (const [what, status, failed, finish] of [
        ['a success', 200, false, () => 1],
        ['a refusal', 409, true, () => reply.conflict()],
        ['a throw', 500, true, () => Promise.reject(new Error('No'))],
      ]) {
        it(`clean up last first, before ${what} is sent`, async () => {
          const seen = []
          const agent = await answering((context) => {
            const response = host.responseOf(context)
            for (const name of ['a', 'b']) {
              context.defer(async (end) =>
                seen.push([name, end.failed, await nextTurn(response.headersSent)]),
              )
            }
            return finish()
          })
          await agent.get('/').expect(status)
          expect(seen).to.deep.equal(['b', 'a'].map((name) => [name, failed, false]))
        })
      }

      it('turn a failed cleanup into a 500', async () => {
        const agent = await answering(({ defer }) => {
          defer(() => Promise.reject(new Error('No commit')))
          return reply.created(1, { headers: { location: '/1' } })
        })
        expect((await agent.get('/').expect(500)).headers).not.to.have.property('location')
      })

      it('abort signal and clean up when the client leaves', async () => {
        const [reached, cleaned] = [gate(), gate()]
        const { running } = await answering(async ({ signal, defer }) => {
          defer(cleaned.open)
          reached.open()
          await once(signal, 'abort')
          signal.throwIfAborted()
        })
        const { socket } = await dial(running.port, get('/'))
        await reached.opened
        socket.destroy()
        expect(await cleaned.opened).to.deep.equal({ failed: true })
        await running.close()
        expect(errorsLogged()).to.deep.equal([])
      })

      for (const status of [200, 403, 404]) {
        it(`stop at a step that answers ${status} through the host`, async () => {
          const cleaned = gate()
          const own = route.get('/').use((context) => {
            context.defer(cleaned.open)
            host.answerWith(context, status, 'own')
          })
          await (await serving(own.handler(() => expect.fail()))).get('/').expect(status, 'own')
          expect(await cleaned.opened).to.deep.equal({ failed: status >= 400 })
          expect(errorsLogged()).to.deep.equal([])
        })
      }
    })

    describe('replies', () => {
      async function* chunks(...values) {
        for (const value of values) yield await nextTurn(value)
      }
      const JSON_TYPE = 'application/json; charset=utf-8'

      for (const [what, handler, status, type, body] of [
        ['an object', () => ({ a: 'é' }), 200, JSON_TYPE, '{"a":"é"}'],
        ['a string', () => '<b>', 200, JSON_TYPE, '"<b>"'],
        ['null', () => null, 200, JSON_TYPE, 'null'],
        ['nothing', () => undefined, 204, null, ''],
        ['an empty 202', () => reply.accepted(), 202, null, ''],
        ['a status with no name', () => reply.status(299, 1), 299, JSON_TYPE, '1'],
        ['an error body', () => reply.notFound({ id: 1 }), 404, JSON_TYPE, '{"id":1}'],
        ['text', () => reply.text('<b>'), 200, 'text/plain; charset=utf-8', '<b>'],
        ['empty text', () => reply.text(''), 200, 'text/plain; charset=utf-8', ''],
        ['HTML', () => reply.html`<p>${'<'}</p>`, 200, 'text/html; charset=utf-8', '<p>&lt;</p>'],
        ['bytes', () => reply.file(Buffer.from('hi'), { type: 'a/b' }), 200, 'a/b', 'hi'],
        ['a redirect', () => reply.redirect('/next', { status: 303 }), 303, null, ''],
      ]) {
        it(`send ${what}`, async () => {
          const { running } = await answering(handler)
          const response = await fetch(running.url, { redirect: 'manual' })
          const { headers } = response
          expect([response.status, headers.get('content-type')]).to.deep.equal([status, type])
          expect(await response.text()).to.equal(body)
          const length = status === 204 ? null : String(Buffer.byteLength(body))
          expect(headers.get('content-length')).to.equal(length)
          expect(headers.get('location')).to.equal(status === 303 ? '/next' : null)
        })
      }

      it('add their headers and cookies to those on the response', async () => {
        const agent = await answering((context) => {
          host.responseOf(context).setHeader('set-cookie', 'a=1').setHeader('x-early', '1')
          return reply.ok(1, { headers: { 'x-late': 2 }, cookies: { b: '2' } })
        })
        const { headers } = await agent.get('/').expect('x-early', '1').expect('x-late', '2')
        expect(headers['set-cookie']).to.deep.equal(['a=1', 'b=2; Path=/'])
      })

      it('hold declared fields alone, and are a 500 if they break their schema', async () => {
        const declared = (path) => route.get(path).returns(object({ id: number().required() }))
        const agent = await serving(
          declared('/row').handler(() => ({ id: 1, password: 'secret' })),
          declared('/wrong').handler(() => ({})),
        )
        await agent.get('/row').expect(200, { id: 1 })
        await agent.get('/wrong').expect(500)
      })

      it('send a file: whole, in part, for HEAD, or not at all', async () => {
        const agent = await answering(() => reply.file(thisFile, { type: 'text/plain' }))
        const content = readFileSync(thisFile)
        const length = String(content.length)
        const whole = await agent
          .get('/')
          .expect(200, `${content}`)
          .expect('content-length', length)
        await agent.get('/').set('range', 'bytes=3-6').expect(206, 'What')
        await agent
          .head('/')
          .expect(200)
          .expect('content-length', length)
          .expect('content-type', /^text/)
        await agent.get('/').set('if-none-match', whole.headers.etag).expect(304)
      })

      it('send a stream, and clean up after it', async () => {
        const [order, cleaned] = [[], gate()]
        const csv = route.get('/').returns(media('text/csv'))
        const agent = await serving(
          csv.handler(({ defer }) => {
            defer((end) => cleaned.open([...order, end.failed]))
            return reply.stream(
              (async function* () {
                yield* chunks('a,', 'b')
                order.push('ended')
              })(),
            )
          }),
        )
        await agent
          .get('/')
          .expect(200, 'a,b')
          .expect('content-type', /^text\/csv/)
        expect(await cleaned.opened).to.deep.equal(['ended', false])
      })

      it('send checked events', async () => {
        const ticks = route.get('/').returns(events(object({ n: number() })))
        const source = chunks({ n: 1, secret: 1 }, { n: 2 })
        const agent = await serving(ticks.handler(() => reply.events(source)))
        const response = await agent.get('/').expect('content-type', /^text\/event-stream/)
        expect(response.text).to.equal(':\n\ndata: {"n":1}\n\ndata: {"n":2}\n\n')
      })

      it('cut the connection when a stream fails, and log that once', async () => {
        const [err, cleaned] = [new Error('No'), gate()]
        const { running } = await answering(({ defer }) => {
          defer(cleaned.open)
          return reply.stream(
            (async function* () {
              yield 'half'
              throw err
            })(),
          )
        })
        const failure = await rejection(fetch(running.url).then((response) => response.text()))
        expect(failure).to.be.instanceOf(TypeError)
        expect(await cleaned.opened).to.deep.equal({ failed: true })
        await running.close()
        expect(errorsLogged().map((line) => line.err)).to.deep.equal([err])
      })

      for (const [when, end] of [
        ['the client leaves', ({ socket }) => socket.destroy()],
        ['the server shuts down', (_line, running) => running.close()],
      ]) {
        it(`close the source of events when ${when}, and log nothing`, async () => {
          let closed = false
          async function* forever() {
            try {
              for (;;) yield await nextTurn('tick')
            } finally {
              closed = true
            }
          }
          const { running } = await answering(() => reply.events(forever()))
          const line = await dial(running.port, get('/'))
          await line.sees('tick')
          await end(line, running)
          await until(() => closed)
          await running.close()
          expect(errorsLogged()).to.deep.equal([])
        })
      }
    })

    describe('errors', () => {
      const throwing = (error) => route.get('/').handler(() => Promise.reject(error))

      for (const [what, error, status, detail] of [
        ['an HttpError', new HttpError(403, 'Not yours'), 403, 'Not yours'],
        ['an error of http-errors', createError(410, 'Moved out'), 410, 'Moved out'],
        ['any other error', new Error('secret'), 500, undefined],
        ['a thrown undefined', undefined, 500, undefined],
      ]) {
        it(`answer ${what} with a ${status}`, async () => {
          const agent = await serving(throwing(error))
          const response = await agent.get('/').expect(status).expect('content-type', PROBLEM)
          expect([response.body.status, response.body.detail]).to.deep.equal([status, detail])
          const routes = errorsLogged().map((line) => line.route)
          expect(routes).to.deep.equal(status === 500 ? ['GET /'] : [])
        })
      }

      it('take the status and format that the router names', async () => {
        const strict = route.get('/').use(Query({ n: number().required() }))
        const format = ({ title }) => ({ message: title })
        const api = router(strict.handler(() => 1)).errors({ invalidStatus: 422, format })
        await (await serving(api)).get('/').expect(422, { message: 'Unprocessable Content' })
      })

      it("go to the host's own handling when forwarded", async () => {
        const api = router(throwing(new Error('Mine'))).errors({ forward: true })
        const agent = await listen(host.catching(host.create(), api.cors()))
        await agent.get('/').expect(418, 'Mine').expect('access-control-allow-origin', '*')
        expect(errorsLogged()).to.deep.equal([])
      })
    })

    it('answers CORS preflights, and puts the headers on every reply', async () => {
      const origin = 'https://app.example.com'
      const put = route.put('/items').use(Body({ n: number().required() }, { limit: 10 }))
      const api = router(put.handler(() => 1)).prefix('/v1')
      const agent = await serving(
        api.cors({ origin: async (sent) => sent === origin, credentials: true }),
      )
      const preflight = agent.options('/v1/items').set('access-control-request-method', 'PUT')

      for (const [status, send] of [
        [204, () => preflight.expect('access-control-allow-methods', 'PUT')],
        [200, () => agent.put('/v1/items').send({ n: 1 })],
        [400, () => agent.put('/v1/items').send({})],
        [404, () => agent.get('/v1/nope')],
        [405, () => agent.get('/v1/items')],
        [413, () => agent.put('/v1/items').send({ n: 1234567890 })],
      ]) {
        const { headers } = await send()
          .set({ origin })
          .expect(status)
          .expect('vary', /^Origin/)
        expect(headers).to.include({
          'access-control-allow-origin': origin,
          'access-control-allow-credentials': 'true',
        })
      }
    })
  })
}
