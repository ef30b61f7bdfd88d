import { expect } from 'chai'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { get as getSecurely } from 'node:https'
import { json } from 'node:stream/consumers'
import { fileURLToPath } from 'node:url'
import compression from 'compression'
import express from 'express'
import { rateLimit } from 'express-rate-limit'
import helmet from 'helmet'
import { fromExpress, HttpError, route, router } from 'yupera'
import {
  dial,
  gate,
  recordingLogger,
  rejection,
  selfSigned,
  start,
  stopAll,
  until,
} from './harness.js'

const thisFile = fileURLToPath(import.meta.url)
const read = async (url, headers = {}) => (await fetch(url, { headers })).json()

/** Whether the next request has Express's prototypes before Express has seen it. */
function bornWith(app, server) {
  return new Promise((resolve) =>
    server.prependOnceListener('request', (req, res) =>
      resolve(
        Object.getPrototypeOf(req) === app.request && Object.getPrototypeOf(res) === app.response,
      ),
    ),
  )
}

describe('req and res under serve', () => {
  afterEach(stopAll)

  describe("for a user's app", () => {
    it("are born with the app's prototypes, on each server of the same app", async () => {
      const app = express().get('/', (req, res) => res.json(req.app === app))
      for (const { server, url } of [await start(app), await start(app)]) {
        const born = bornWith(app, server)
        expect([await read(url), await born]).to.deep.equal([true, true])
      }
    })

    it('keep extensions, early or late, in sub-apps and after them', async () => {
      const [app, sub] = [express(), express()]
      const show = (req, res) => res.wrap([req.early, req.late, req.inner, req.app === sub])
      app.request.early = 1
      sub.request.inner = 3
      app.use('/sub', sub.get('/in', show)).use(show)
      const { url } = await start(app)
      app.request.late = 2
      app.response.wrap = function (data) {
        this.json({ data })
      }
      expect(await read(`${url}/sub/in`)).to.deep.equal({ data: [1, 2, 3, true] })
      expect(await read(`${url}/sub/out`)).to.deep.equal({ data: [1, 2, null, false] })
    })
  })

  describe('for a bare router', () => {
    it('hold what they hold in an Express app', async () => {
      const api = router(
        route.get('/items/:id').handler(({ req, res }) => {
          const { ip, path, baseUrl, originalUrl, query, params, protocol, hostname } = req
          const links = [req.res === res, res.req === req, req.app === res.app, typeof req.next]
          res.locals.seen = (res.locals.seen ?? 0) + 1
          const fields = { ip, path, baseUrl, originalUrl, query, params, protocol, hostname }
          res.status(201).json({ ...fields, links, locals: res.locals, route: req.route.path })
        }),
      )
      const [bare, mounted] = [await start(api), await start(express().use(api))]
      for (const path of ['/items/7?a=1&a=2&b[c]=%20?', '/items/8']) {
        const expected = await read(mounted.url + path)
        expect(expected).to.include({ originalUrl: path, ip: '127.0.0.1' })
        expect(await read(bare.url + path)).to.deep.equal(expected)
      }
    })

    for (const [trustProxy, ip] of [
      [undefined, '127.0.0.1'],
      [1, '192.0.2.2'],
      [true, '192.0.2.1'],
    ]) {
      it(`give the address ${ip} when trustProxy is ${trustProxy}`, async () => {
        const api = router(route.get('/').handler(({ req }) => req.ip))
        const { url } = await start(api, { trustProxy })
        expect(await read(url, { 'x-forwarded-for': '192.0.2.1, 192.0.2.2' })).to.equal(ip)
      })
    }

    it('work with Express middleware', async () => {
      const text = 'x'.repeat(5000)
      const limited = route
        .get('/')
        .use(fromExpress(helmet()))
        .use(fromExpress(compression()))
        .use(fromExpress(rateLimit({ limit: 1 })))
        .handler(() => text)
      const { url } = await start(router(limited))
      const first = await fetch(url)
      expect(first.headers.get('content-encoding')).to.equal('gzip')
      expect(first.headers.get('x-content-type-options')).to.equal('nosniff')
      expect(await first.json()).to.equal(text)
      expect((await fetch(url)).status).to.equal(429)
    })

    it('send a file, or a 404 that does not name a missing one', async () => {
      const send = route.get('/:end').handler(async ({ res, params }) => {
        res.sendFile(thisFile.replace(/ts$/, params.end), { dotfiles: 'allow' })
        await once(res, 'close')
      })
      const { url } = await start(router(send))
      expect(await (await fetch(`${url}/ts`)).text()).to.equal(readFileSync(thisFile, 'utf8'))
      expect(await read(`${url}/no`)).to.eql({
        type: 'about:blank',
        title: 'Not Found',
        status: 404,
      })
    })

    for (const [what, error, status, logged] of [
      ['an Error', new Error('secret'), 500, 1],
      ['a string', 'secret', 500, 1],
      ["another server's status", Object.assign(new Error('secret'), { status: 401 }), 500, 1],
      ['an HttpError', new HttpError(403), 403, 0],
      ['a bad header', { status: 400, expose: false, headers: { a: 'secret\n' } }, 500, 1],
    ]) {
      it(`answer ${what} that is forwarded with a bare ${status}`, async () => {
        const logger = recordingLogger()
        const failing = route.get('/').handler(({ res }) => {
          res.set({ 'content-encoding': 'gzip', 'x-kept': 'yes' })
          throw error
        })
        const { url } = await start(router(failing).errors({ forward: true }), { logger })
        const response = await fetch(url)
        expect([response.status, response.headers.get('x-kept')]).to.deep.equal([status, 'yes'])
        expect(await response.json()).to.have.all.keys('type', 'title', 'status')
        expect(logger.lines.filter(({ level }) => level === 'error')).to.have.length(logged)
      })
    }

    it('cut the connection for an error that is forwarded in mid-reply', async () => {
      const failing = route.get('/').handler(({ res }) => {
        res.write('half')
        throw new Error('secret')
      })
      const { url } = await start(router(failing).errors({ forward: true }))
      const error = await rejection(fetch(url).then((response) => response.text()))
      expect(error).to.be.instanceOf(TypeError)
    })
  })

  describe('over https', () => {
    let pem
    before(() => void (pem = selfSigned()))

    it('are the same, and shutdown spares requests but not handshakes', async () => {
      const [reached, release] = [gate(), gate()]
      const logger = recordingLogger()
      const slow = route.get('/').handler(async ({ req, log }) => {
        reached.open(log.info('reached'))
        await release.opened
        return req.protocol
      })
      const app = express().use(router(slow))
      const { url, port, server, close } = await start(app, {
        https: { key: pem, cert: pem },
        logger,
      })
      const born = bornWith(app, server)
      const silent = await dial(port)
      const answered = once(getSecurely(url, { ca: pem }), 'response')
      await reached.opened
      const closed = close()
      await until(() => !server.listening)
      release.open()

      const [response] = await answered
      expect([await json(response), await born]).to.deep.equal(['https', true])
      expect(response.headers.connection).to.equal('close')
      expect(logger.lines.at(-1).message).to.equal('reached')
      await Promise.all([closed, silent.closed])
    })
  })
})
