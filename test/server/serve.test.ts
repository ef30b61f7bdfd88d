import { expect } from 'chai'
import { setTimeout as sleep } from 'node:timers/promises'
import express from 'express'
import { number } from 'yup'
import { Bearer, Body, reply, route, router } from 'yupera'
import { serve } from 'yupera/server'
import { dial, get, launch, recordingLogger, rejection, start, stopAll } from './harness.js'

const greet = route.get('/').handler(() => 'hello')
const hello = router(greet)

describe('serve', () => {
  afterEach(stopAll)

  it('serves a router with its fallback, and prints its URL', async () => {
    const logger = recordingLogger()
    const { url, port } = await start(hello, { logger })
    expect(url).to.equal(`http://127.0.0.1:${port}`)
    expect(logger.lines.map(({ message }) => message)).to.deep.equal([`Listening on ${url}`])

    const found = await fetch(url)
    expect([await found.json(), found.headers.has('x-powered-by')]).to.deep.equal(['hello', false])
    expect(await (await fetch(`${url}/nope`)).json()).to.include({ status: 404 })
    const refused = await fetch(url, { method: 'DELETE' })
    expect([refused.status, refused.headers.get('allow')]).to.eql([405, 'GET, HEAD, OPTIONS'])
  })

  it('serves a Koa app without Express, and says what a router needs', async () => {
    const child = await launch('without-express')
    expect(await (await fetch(child.url)).text()).to.equal('from Koa')
    expect(child.marks()).to.deep.equal([
      'serve() needs Express to serve a router. Run: npm install express',
    ])
  })

  it('lends its logger to routers that have none', async () => {
    const [shared, own] = [recordingLogger(), recordingLogger()]
    const logs = (path) => router(route.get(path).handler(({ log }) => log.warn(path)))
    const app = express().use(logs('/a'), logs('/b').logger(own))
    const { url } = await start(app, { logger: shared })
    for (const path of ['/a', '/b']) await fetch(url + path)
    const messages = [shared.lines.slice(1), own.lines].map((lines) => lines.map((l) => l.message))
    expect(messages).to.deep.equal([['/a'], ['/b']])
  })

  it('says plainly that a port is in use, and leaves no listener', async () => {
    const { port } = await start(hello, { shutdown: false })
    const listeners = process.listenerCount('SIGTERM')
    const error = await rejection(start(hello, { port }))
    expect(error.message).to.include(`Port ${port} is already in use on 127.0.0.1.`)
    expect(error.code).to.equal('EADDRINUSE')
    expect(process.listenerCount('SIGTERM')).to.equal(listeners)
  })

  describe('with PORT and HOST', () => {
    const { env } = process
    afterEach(() => (process.env = env))

    it('listens where they say, unless an option says otherwise', async () => {
      const free = await start(hello)
      await free.close()
      process.env = { ...env, PORT: ` ${free.port} `, HOST: 'localhost' }
      const { url } = await start(hello, { port: undefined, host: undefined })
      expect(url).to.equal(`http://localhost:${free.port}`)
      expect((await start(hello)).port).not.to.equal(free.port)
    })

    for (const PORT of ['http', '80.5', '-1', '65536', '0x50', 'tcp://db:5432']) {
      it(`refuses PORT=${PORT}`, async () => {
        process.env = { ...env, PORT }
        expect((await rejection(serve(hello))).message).to.equal(
          `serve(): The environment variable PORT must be a whole number from 0 to 65535, not '${PORT}'.`,
        )
      })
    }
  })

  for (const [app, options, message] of [
    [greet, {}, 'Put routes in a router first'],
    [undefined, {}, 'takes a router, an Express app or a Koa app'],
    [express.Router(), {}, 'takes a router, an Express app or a Koa app'],
    [express(), { trustProxy: 1 }, "app.set('trust proxy'"],
    [hello, { port: NaN }, 'port must be a whole number from 0 to 65535, not NaN'],
    [hello, { host: '' }, 'host must be a name or an address'],
    [hello, { logger: {} }, 'A logger needs a method'],
    [hello, { accesslog: true }, 'there is no "accesslog" in options'],
    [hello, { shutdown: 5000 }, 'shutdown must be an object'],
    [hello, { shutdown: { timeout: '5s' } }, 'shutdown.timeout must be whole milliseconds'],
    [hello, { shutdown: { delay: 2 ** 31 } }, 'shutdown.delay must be whole milliseconds'],
    [hello, { shutdown: { signals: ['SIGKILL'] } }, 'signals that a process can catch'],
    [hello, { shutdown: { signals: 'SIGTERM' } }, 'must be a list of signals'],
    [hello, { shutdown: { beforeExit: Promise.resolve() } }, 'beforeExit must be a function'],
    [hello, { timeouts: { request: -1 } }, 'timeouts.request must be whole milliseconds'],
    [hello, { health: { readiness: 'ready' } }, 'health.readiness must be a path'],
  ]) {
    it(`refuses a mistake with "${message}"`, async () => {
      expect((await rejection(start(app, options))).message).to.include(message)
    })
  }

  describe('time-outs', () => {
    const api = router(
      route
        .post('/')
        .use(Body({ n: number() }))
        .handler(() => 'read'),
      route.get('/').handler(() =>
        reply.events(
          (async function* () {
            yield 'first'
            yield await sleep(600, 'last')
          })(),
        ),
      ),
    )

    it('have the documented defaults', async () => {
      const { headersTimeout, requestTimeout, keepAliveTimeout } = (await start(api)).server
      expect([headersTimeout, requestTimeout, keepAliveTimeout]).to.eql([30_000, 300_000, 65_000])
    })

    for (const [name, text] of [
      ['headers', 'GET / HTTP/1.1\r\nHo'],
      [
        'request',
        'POST / HTTP/1.1\r\nHost: a\r\nContent-Type: application/json\r\nContent-Length: 9\r\n\r\n{',
      ],
    ]) {
      it(`answer 408 past the one for ${name}`, async () => {
        const line = await dial((await start(api, { timeouts: { [name]: 100 } })).port, text)
        await line.closed
        expect(line.text).to.match(/^HTTP\/1.1 408/)
      })
    }

    it('do not cut an event stream', async () => {
      const { port } = await start(api, { timeouts: { request: 200, keepAlive: 200 } })
      const line = await dial(port, get('/'))
      await line.sees('\r\n0\r\n\r\n')
      expect(line.text).to.include('last')
    })
  })

  describe('Expect: 100-continue', () => {
    const api = router(
      route
        .post('/')
        .use(Bearer())
        .use(Body({ n: number() }, { limit: 100 }))
        .handler(({ body }) => body),
      route.post('/echo').handler(({ req, res }) => void req.pipe(res.writeHead(200))),
    )
    const app = express()
      .post('/parsed', express.json(), (req, res) => res.json(req.body))
      .use(api)
    const ask = async (target, path, headers) =>
      dial(
        (await start(target)).port,
        `POST ${path} HTTP/1.1\r\nHost: a\r\nExpect: 100-continue\r\nContent-Type: application/json\r\n${headers}\r\n\r\n`,
      )

    for (const [status, headers] of [
      [401, 'Content-Length: 7'],
      [413, 'Content-Length: 101\r\nAuthorization: Bearer a'],
    ]) {
      it(`asks for no upload before a ${status}`, async () => {
        const line = await ask(api, '/', headers)
        await line.closed
        expect(line.text).to.match(new RegExp(`^HTTP/1.1 ${status}`))
        expect(line.text).not.to.include('100 Continue')
      })
    }

    for (const [reader, target, path] of [
      ['a body step', api, '/'],
      ['a reply that begins before it reads', api, '/echo'],
      ['express.json()', app, '/parsed'],
    ]) {
      it(`asks once for the upload, for ${reader}`, async () => {
        const line = await ask(target, path, 'Content-Length: 7\r\nAuthorization: Bearer a')
        await line.sees('100 Continue')
        line.socket.write('{"n":1}')
        await line.sees('{"n":1}')
        expect(line.text).to.match(/^HTTP\/1.1 100 Continue\r\n\r\nHTTP\/1.1 200 /)
      })
    }
  })
})
