// A guard on a path must hold for our routes wherever it holds for the host's own.
import { expect } from 'chai'
import { once } from 'node:events'
import { connect } from 'node:net'
import KoaRouter from '@koa/router'
import express from 'express'
import express4 from 'express4'
import fc from 'fast-check'
import Koa from 'koa'
import request from 'supertest'
import { route, router } from 'yupera'
import * as onKoa from 'yupera/koa'
import { start, stopAll } from '../server/harness.js'

const PATHS = ['/admin/secret', '/admin/keys/:id', '/open']

const origin = fc.oneof(
  fc.constant(''),
  fc
    .tuple(
      fc.constantFrom('http://', 'HTTPS://', 'ftp://', 'x://', 'javascript://', 'file://'),
      fc.constantFrom('', 'a', 'u:p@a', 'a:80', '[::1]', 'a.'),
      fc.constantFrom('', '', '', ';x', '%2f', "'", ':', ':x', '@', '!', '*', '?', '\\'),
    )
    .map((parts) => parts.join('')),
)
const slash = fc.oneof(
  { weight: 8, arbitrary: fc.constant('/') },
  fc.constantFrom('//', '\\', '/\\', '/./', '/x/../', '%2F', '/;', '/%20'),
)
const word = (text) =>
  fc.oneof(
    { weight: 5, arbitrary: fc.constant(text) },
    fc.constantFrom(
      text.toUpperCase(),
      `%${text.charCodeAt(0).toString(16)}${text.slice(1)}`,
      `${text};`,
      `${text}'`,
      `${text}.`,
      `${text}\xa0`,
    ),
  )
const targets = fc
  .tuple(
    origin,
    fc
      .constantFrom(['admin', 'secret'], ['admin', 'keys', 'k'], ['open'])
      .chain((words) => fc.tuple(...words.flatMap((one) => [slash, word(one)]))),
    fc.constantFrom('', '', '/', '//', '#', '#/x', '?a', '?a#b', '/#', '\\#', '?/open'),
  )
  .map((parts) => parts.flat().join(''))

/** Which route a target reaches, if any. */
async function reached(port, target) {
  const socket = connect(port, '127.0.0.1')
  let text = ''
  socket.on('data', (chunk) => (text += chunk)).on('error', () => undefined)
  socket.write(`GET ${target} HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n`, 'latin1')
  await once(socket, 'close')
  return /^HTTP\/1.1 200[^]*reached ([^"\r\n]*)/.exec(text)?.[1]
}

async function compare([native, ours], known = []) {
  const counts = { both: 0, neither: 0 }
  const sample = fc.sample(targets, { seed: 1, numRuns: 150 })
  for (const target of [...known, 'http://localhost;x/admin/secret', ...sample]) {
    const [theirs, own] = await Promise.all([reached(native, target), reached(ours, target)])
    if (own) expect(theirs, target).to.equal(own)
    expect(own ?? '', target).not.to.include('admin')
    counts[own ? 'both' : 'neither']++
  }
  expect(Math.min(counts.both, counts.neither)).to.be.above(3)
}

describe('a request target', () => {
  const servers = []
  afterEach(async () => {
    for (const server of servers.splice(0)) server.close()
    await stopAll()
  })
  async function listening(app) {
    const server = app.listen(0, '127.0.0.1')
    servers.push(server)
    await once(server, 'listening')
    return server.address().port
  }
  const serving = async (app) => (await start(app)).port

  const api = router(...PATHS.map((path) => route.get(path).handler(() => `reached ${path}`)))
  const deny = (_, res) => res.sendStatus(403)

  for (const [name, create] of Object.entries({ 'Express 5': express, 'Express 4': express4 })) {
    function guarded(settings, prefix = '') {
      const [native, ours] = [0, 1].map(() => {
        const app = create().set('env', 'test')
        for (const setting of settings) app.enable(setting)
        // A guard for all under a path, and one for a single path, which heeds `strict routing`.
        return app.use(`${prefix}/admin/keys`, deny).all(`${prefix}/admin/secret`, deny)
      })
      for (const path of PATHS) native.get(prefix + path, (_, res) => res.send(`reached ${path}`))
      return [native, ours.use(prefix || '/', api)]
    }

    const [sensitive, strict] = ['case sensitive routing', 'strict routing']
    for (const settings of [[], [sensitive], [strict], [sensitive, strict]]) {
      it(`gets round no guard on ${name} with ${settings.join(' and ') || 'defaults'}`, async () => {
        const ports = await Promise.all(guarded(settings).map(listening))
        await compare(ports, ['/ADMIN/secret', '/admin/secret/', '/%61dmin/secret'])
      })
    }

    it(`gets round no guard on ${name} through serve()`, async () => {
      await compare(await Promise.all(guarded([sensitive]).map(serving)))
    })

    it(`gets round no guard on ${name} by how a mount path is cut off`, async () => {
      const [, ours] = guarded([], '/orgs/:org')
      const port = await listening(ours)
      expect(await reached(port, '/orgs/o/open#')).to.equal('/open')
      for (const target of ["/orgs/o'/Xadmin/secret#", "http://a/orgs/o''/abc/admin/secret"]) {
        expect(await reached(port, target), target).to.equal(undefined)
      }
    })

    it(`is matched by ${name}'s routing settings`, async () => {
      const paths = ['/Mixed/:id', '/slash/', '/', '/files/*rest']
      const own = router(...paths.map((path) => route.get(path).handler(() => path)))
      const agent = request(create().enable(sensitive).enable(strict).use(own).use(own.fallback))
      for (const url of ['/Mixed/aB', '/slash/', '/', '/files/A/']) await agent.get(url).expect(200)
      for (const url of ['/mixed/1', '/Mixed/1/', '/slash']) await agent.get(url).expect(404)
      await agent.post('/mixed/1').expect(404)
      await agent.post('/Mixed/1').expect(405)
    })

    it(`keeps the parameters of a mount path in req.params on ${name}`, async () => {
      const own = router(route.get('/:id').handler(({ req, params }) => [req.params, params]))
      await request(create().use('/orgs/:org', own))
        .get('/orgs/acme/7')
        .expect([{ org: 'acme', id: '7' }, { id: '7' }])
    })
  }

  it('gets round no guard on Koa', async () => {
    const guard = (ctx, next) => (/^\/admin(\/|$)/i.test(ctx.path) ? ctx.throw(403) : next())
    const native = new KoaRouter()
    for (const path of PATHS) native.get(path, (ctx) => (ctx.body = `reached ${path}`))
    const routes = PATHS.map((path) => onKoa.route.get(path).handler(() => `reached ${path}`))
    const apps = [native.routes(), onKoa.router(...routes)].map((routing) =>
      Object.assign(new Koa(), { silent: true }).use(guard).use(routing),
    )
    await compare(await Promise.all(apps.map(listening)))
  })

  it('reaches no more under serve(api) than in an Express app', async () => {
    const native = express().set('env', 'test')
    for (const path of PATHS) native.get(path, (_, res) => res.send(`reached ${path}`))
    const [theirs, ours] = [await listening(native), await serving(api)]
    expect(await reached(ours, 'http://a/open?x')).to.equal('/open')
    for (const target of fc.sample(targets, { seed: 2, numRuns: 150 })) {
      expect(await reached(ours, target), target).to.equal(await reached(theirs, target))
    }
  })

  it('does not take the Kelvin sign for a k, after middleware has decoded the URL', async () => {
    const decode = (req, _, next) => ((req.url = decodeURI(req.url)), next())
    const app = express().use(decode).use('/admin/keys', deny).use(api)
    await request(app).get('/admin/%E2%84%AAeys/1').expect(404)
  })
})
