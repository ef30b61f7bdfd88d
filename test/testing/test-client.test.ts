import { Server, Socket } from 'node:net'
import { mock } from 'node:test'
import compression from 'compression'
import { expect } from 'chai'
import express from 'express'
import Koa from 'koa'
import { Bearer, reply, route, router, services, step } from 'yupera'
import * as koa from 'yupera/koa'
import { testClient } from 'yupera/testing'

const service = services({
  user: step.use(Bearer()).provide(({ token }) => ({ name: token })),
})

const api = router(
  route
    .get('/me')
    .use(service('user'))
    .handler(({ user }) => user),
  route.get('/where').handler(({ req }) => ({ ip: req.ip, url: req.originalUrl })),
  route.get('/echo/:text').handler(({ params }) => params.text),
  route.get('/long').handler(() => 'a'.repeat(5000)),
  route.get('/old').handler(() => reply.redirect('/me')),
  route.get('/cut').handler(({ res }) => void res.destroy()),
  route.get('/broken').handler(() => Promise.reject(new Error('The database is down.'))),
).logger(false)

const failure = (work: Promise<unknown>) => work.then(() => expect.fail('It resolved.'), Object)

describe('testClient', () => {
  afterEach(() => mock.restoreAll())

  it('neither listens nor connects', async () => {
    const spies = [
      mock.method(Server.prototype, 'listen'),
      mock.method(Socket.prototype, 'connect'),
    ]
    expect((await testClient(api).get('/where')).status).to.equal(200)
    expect(spies.map((spy) => spy.mock.callCount())).to.eql([0, 0])
  })

  it('runs a stand-in, and leaves the original router as it was', async () => {
    const faked = testClient(api.override(service('user'), () => ({ name: 'fake' })))
    expect((await faked.get('/me')).body).to.eql({ name: 'fake' })
    expect((await testClient(api).get('/me')).status).to.equal(401)
  })

  it('sends its headers with every call', async () => {
    const client = testClient(api, { headers: { authorization: 'Bearer a' } })
    expect((await client.get('/me')).body).to.eql({ name: 'a' })
  })

  it('keeps concurrent calls apart', async () => {
    const client = testClient(api)
    const texts = Array.from({ length: 50 }, (_, index) => `text ${index}`)
    const calls = texts.map((text) => client.get('/echo/:text', { params: { text } }))
    expect((await Promise.all(calls)).map(({ body }) => body)).to.eql(texts)
  })

  it('answers as the server would to a throw, an unknown path and a wrong method', async () => {
    const client = testClient(api)
    expect((await client.get('/broken')).status).to.equal(500)
    expect((await client.get('/nowhere' as '/me')).body).to.include({ status: 404 })
    expect((await client.post('/me' as never, {} as never)) as object).to.include({ status: 405 })
  })

  it('comes from the address and to the base path that it is given', async () => {
    expect((await testClient(api).get('/where')).body).to.eql({ ip: '127.0.0.1', url: '/where' })
    const { body } = await testClient(api, { ip: '127.0.0.9', basePath: '/v1' }).get('/where')
    expect(body).to.eql({ ip: '127.0.0.9', url: '/v1/where' })
  })

  for (const encoding of ['gzip', 'deflate', 'br']) {
    it(`goes through an app's middleware, and reads ${encoding}`, async () => {
      const app = express().use(compression()).use('/v1', api)
      const client = testClient(api, { app, basePath: '/v1' })
      const res = await client.get('/long', { headers: { 'accept-encoding': encoding } })
      expect(res.headers.get('content-encoding')).to.equal(encoding)
      expect(res.body).to.equal('a'.repeat(5000))
    })
  }

  it('calls a Koa router through its app, and asks for that app', async () => {
    const routes = koa.router(koa.route.get('/').handler(() => 'koa'))
    const client = testClient(routes, { app: new Koa().use(routes).callback() })
    expect((await client.get('/')).body).to.equal('koa')
    expect(() => testClient(routes)).to.throw(TypeError, 'any router with its `app`')
  })

  it('follows no redirect', async () => {
    const client = testClient(api)
    expect((await client.get('/old')).status).to.equal(302)
    expect((await failure(client.get('/old', { redirect: 'follow' }))).message).to.match(/redirect/)
  })

  it('rejects as fetch does when the connection is cut', async () => {
    const error = await failure(testClient(api).get('/cut'))
    expect(error).to.be.instanceOf(TypeError).with.property('message', 'fetch failed')
  })

  it('refuses a base path with no slash', () => {
    expect(() => testClient(api, { basePath: 'v1' })).to.throw(TypeError, 'starts with "/"')
  })
})
