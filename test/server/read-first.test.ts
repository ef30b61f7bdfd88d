import { expect } from 'chai'
import { AsyncLocalStorage } from 'node:async_hooks'
import { subscribe, unsubscribe } from 'node:diagnostics_channel'
import { once } from 'node:events'
import { connect } from 'node:net'
import { Duplex } from 'node:stream'
import { text } from 'node:stream/consumers'
import { mock } from 'node:test'
import { setTimeout as sleep } from 'node:timers/promises'
import { connect as connectSecurely } from 'node:tls'
import express from 'express'
import Koa from 'koa'
import { number } from 'yup'
import { Body, route, router } from 'yupera'
import * as koa from 'yupera/koa'
import { dial, gate, get, launch, selfSigned, start, stopAll, until } from './harness.js'

const post = (path, body) =>
  `POST ${path} HTTP/1.1\r\nHost: test\r\nContent-Type: application/json\r\nContent-Length: ${body.length}\r\n\r\n${body}`

/** A connection that has had its first request, and has forgotten the reply. */
async function reused(port) {
  const line = await dial(port, get('/ready'))
  await line.sees('"ready"')
  line.text = ''
  return line
}

/** Keeps the server from resting: its next turn finds a request ahead of those that `send` writes. */
async function whileBusy(port, send) {
  const { socket } = await reused(port)
  socket.write(get('/ready'))
  send()
}

/** Sends each text on a connection of its own, and waits for the replies. */
async function together(port, texts) {
  const lines = await Promise.all(texts.map(() => reused(port)))
  await whileBusy(port, () => lines.forEach(({ socket }, index) => socket.write(texts[index])))
  await Promise.all(lines.map((line) => line.sees('"done"')))
}

async function rest() {
  const { idleTime } = performance.nodeTiming
  await until(() => performance.nodeTiming.idleTime > idleTime)
}

const hosts = {
  'a router': (routes) => router(...routes(route)),
  'an Express app': (routes) => express().use(router(...routes(route))),
  'a Koa app': (routes) =>
    Object.assign(new Koa(), { silent: true }).use(koa.router(...routes(koa.route))),
}

for (const [host, appOf] of Object.entries(hosts)) {
  describe(`requests to ${host} under a busy serve()`, () => {
    const READ = 'http.server.request.start'
    const subscribers = []
    afterEach(async () => {
      for (const subscriber of subscribers.splice(0)) unsubscribe(READ, subscriber)
      await stopAll()
    })

    /** Hears of each request as Node reads it. */
    function onRead(listener) {
      subscribers.push(({ request }) => request.url === '/ready' || listener(request))
      subscribe(READ, subscribers.at(-1))
    }

    function serving(run) {
      const handler = (context) => Promise.resolve(run(context)).then(() => 'done')
      return start(
        appOf((route) => [
          route.get('/ready').handler(() => 'ready'),
          route.get('/now/:name').handler(({ params }) => params.name),
          route.get('/:name').handler(handler),
          route
            .post('/:name')
            .use(Body({ n: number() }))
            .handler(handler),
        ]),
      )
    }

    it('are all read before any of them runs', async () => {
      const seen = []
      const { port } = await serving(() => seen.push('run'))
      onRead(() => seen.push('read'))
      await together(port, ['/a', '/b', '/c'].map(get))
      expect(seen).to.eql(['read', 'read', 'read', 'run', 'run', 'run'])
    })

    it('run as they are read once the server has rested', async () => {
      const { port, server } = await serving(() => undefined)
      const line = await reused(port)
      const seen = []
      onRead(() => process.nextTick(() => seen.push('later')))
      server.on('request', ({ url }) => url === '/ready' || seen.push(url))
      await rest()
      line.socket.write(get('/rested'))
      await line.sees('"done"')
      expect(seen).to.eql(['/rested', 'later'])
    })

    // As a transaction on a synchronous database does, behind an asynchronous interface.
    it('do not run between the awaits of another that waits for nothing', async () => {
      let count = 0
      const { port } = await serving(async () => {
        const before = await count
        await Promise.resolve()
        count = before + 1
      })
      await together(port, [get('/a'), get('/b'), post('/c', '{"n":1}'), post('/d', '{"n":2}')])
      expect(count).to.equal(4)
    })

    it('keep the async context that they were read in, also when pipelined', async () => {
      const storage = new AsyncLocalStorage()
      const seen = {}
      const { port, server } = await serving(({ params }) => {
        seen[params.name] = storage.getStore()
      })
      const { emit } = server
      server.emit = (name, request, ...rest) =>
        storage.run(request?.url, () => emit.call(server, name, request, ...rest))
      await together(port, [get('/a') + get('/b'), get('/c'), post('/d', '{}')])
      expect(seen).to.eql({ a: '/a', b: '/b', c: '/c', d: '/d' })
    })

    // Node stops reading a connection only when replies pile up, so requests must not pile up first.
    it('wait one at a time when pipelined, and keep their order', async () => {
      const { port, server } = await serving(() => undefined)
      const line = await reused(port)
      const [read, run] = [[], []]
      let mostWaiting = 0
      onRead(({ url }) => (mostWaiting = Math.max(mostWaiting, read.push(url) - run.length)))
      server.on('request', ({ url }) => url === '/ready' || run.push(url))
      const paths = Array.from({ length: 50 }, (_, index) => `/now/${index}`)
      await whileBusy(port, () => line.socket.write(paths.map(get).join('')))
      await line.sees('"49"')
      expect(run).to.eql(paths)
      // The one that is held, and the next, whose arrival releases it.
      expect(mostWaiting).to.equal(2)
    })

    it("reach the server's other listeners with their body still to be read", async () => {
      const bodies = []
      const { port, server } = await serving(({ body }) => bodies.push(body))
      const line = await reused(port)
      server.on('request', (request) => request.on('data', (chunk) => bodies.push(`${chunk}`)))
      await whileBusy(port, () => line.socket.write(post('/a', '{"n":1}')))
      await line.sees('"done"')
      expect(bodies).to.eql(['{"n":1}', { n: 1 }])
    })

    for (const [event, next] of [
      ['clientError', 'not HTTP\r\n\r\n'],
      ['upgrade', 'GET / HTTP/1.1\r\nHost: test\r\nConnection: upgrade\r\nUpgrade: x\r\n\r\n'],
    ]) {
      it(`come before the ${event} that follows them`, async () => {
        const { port, server } = await serving(() => undefined)
        const line = await reused(port)
        const seen = []
        server.on('request', ({ url }) => url === '/ready' || seen.push('request'))
        server.on(event, (_, socket) => (seen.push(event), socket.destroy()))
        await whileBusy(port, () => line.socket.write(get('/a') + next))
        await line.closed
        expect(seen).to.eql(['request', event])
      })
    }

    it('are answered when the client has closed its side', async () => {
      const { port } = await serving(() => undefined)
      const line = await reused(port)
      await whileBusy(port, () => line.socket.end(post('/a', '{"n":1}')))
      await line.closed
      expect(line.text).to.include('"done"')
    })

    it('run with their body when the client has reset the connection behind it', async () => {
      const bodies = []
      const { port } = await serving(({ body }) => bodies.push(body))
      const { socket } = await reused(port)
      await whileBusy(port, () => {
        socket.write(post('/a', '{"n":1}'))
        socket.resetAndDestroy()
      })
      await until(() => bodies.length > 0)
      expect(bodies).to.eql([{ n: 1 }])
    })

    it('run before the server drops their connection', async () => {
      const { port, server } = await serving(() => undefined)
      const line = await reused(port)
      onRead(({ socket }) => process.nextTick(() => socket.destroy()))
      const dropped = []
      server.prependListener('request', ({ socket }) => dropped.push(socket.destroyed))
      await whileBusy(port, () => line.socket.write(get('/a')))
      await line.closed
      expect(dropped).to.eql([false, false, false])
    })

    it('are answered when shutdown begins between reading and running', async () => {
      const { port, close } = await serving(() => undefined)
      const line = await reused(port)
      const closed = gate()
      onRead(() => queueMicrotask(() => closed.open(close())))
      await whileBusy(port, () => line.socket.write(get('/a')))
      await Promise.all([line.closed, closed.opened])
      expect(line.text).to.include('Connection: close').and.include('"done"')
    })

    it('have their signal aborted when the client leaves at once', async () => {
      let held
      const { port } = await serving(({ signal }) => {
        held = signal
        return new Promise((resolve) => signal.addEventListener('abort', resolve))
      })
      const { socket } = await reused(port)
      await whileBusy(port, () => socket.write(get('/a'), () => socket.destroy()))
      await until(() => held?.aborted)
      expect(held.reason.name).to.equal('AbortError')
    })

    it('are answered under fake timers', async () => {
      const { port } = await serving(() => undefined)
      const line = await reused(port)
      mock.timers.enable({ apis: ['setImmediate'] })
      try {
        await whileBusy(port, () => line.socket.write(get('/a')))
        await line.sees('"done"')
      } finally {
        mock.timers.reset()
      }
      expect(line.text).to.match(/^HTTP\/1.1 200/)
    })
  })
}

describe('a busy serve()', () => {
  afterEach(stopAll)

  it('answers over TLS a client that says goodbye along with its request', async () => {
    const pem = selfSigned()
    const echo = route
      .post('/')
      .use(Body({ n: number() }))
      .handler(async ({ body }) => body)
    const app = express()
      .post('/parsed', express.json(), (req, res) => res.json(req.body))
      .use(router(echo))
    const { port } = await start(app, { https: { key: pem, cert: pem } })

    /** A secure connection whose bytes can be held back with `wire.cork()`. */
    async function open() {
      const wire = connect(port, '127.0.0.1')
      const between = new Duplex({
        read() {},
        write: (bytes, _, done) => (wire.write(bytes), done()),
      })
      wire.on('data', (bytes) => between.push(bytes)).on('end', () => between.push(null))
      const secure = connectSecurely({ socket: between, host: '127.0.0.1', ca: pem })
      await once(secure, 'secureConnect')
      await sleep(20)
      return { wire: (wire.cork(), wire), secure }
    }

    for (const path of ['/', '/parsed']) {
      const lines = [await open(), await open()]
      const replies = lines.map(({ secure }) => text(secure))
      for (const { secure } of lines) secure.end(post(path, '{"n":1}'))
      await sleep(20)
      for (const { wire } of lines) wire.uncork()
      for (const reply of replies) expect(await reply).to.match(/^HTTP\/1.1 200[^]*\{"n":1\}$/)
    }
  })

  it("never gives a body that comes late the store of its connection's earlier request", async () => {
    const storage = new AsyncLocalStorage()
    const reached = gate()
    const app = express()
      .use((req, _res, next) => (storage.enterWith(req.url), next()))
      .get('/ready', (_req, res) => res.json('ready'))
      .post('/late', (req, res) => {
        req.resume().on('end', () => res.json({ store: storage.getStore() ?? null }))
        reached.open()
      })
    const { port } = await start(app)
    const line = await reused(port)
    await rest()
    line.socket.write(get('/ready'))
    await line.sees('"ready"')
    await whileBusy(port, () => line.socket.write(post('/late', '{}').slice(0, -2)))
    await reached.opened
    line.socket.write('{}')
    await line.sees('"store"')
    storage.disable()
    // Node 24 does not carry a store into a stream's events.
    const store = parseInt(process.versions.node) < 24 ? '/late' : null
    expect(line.text).to.include(JSON.stringify({ store }))
  })

  it('answers though timers were faked before it was imported', async () => {
    const line = await dial((await launch('fake-timers')).port, get('/first') + get('/second'))
    await line.sees('"second"')
    expect(line.text.match(/HTTP\/1.1 200/g)).to.have.length(2)
  })
})
