import { expect } from 'chai'
import express from 'express'
import request from 'supertest'
import { number } from 'yup'
import { Bearer, Body, ETag, reply, route, router } from 'yupera'

const APP = 'https://app.example.com'
const OTHER = 'https://other.example.com'
const ALLOW_ORIGIN = 'access-control-allow-origin'

let ran = 0
const counted = route.use(() => void ran++)
const items = router(
  counted.get('/items').handler(() => []),
  counted
    .post('/items')
    .use(Body({ qty: number().required() }, { limit: 20 }))
    .handler(({ body }) => body),
  counted.delete('/items/:id').handler(() => undefined),
  route
    .get('/private')
    .use(Bearer())
    .handler(() => 'private'),
  route.get('/broken').handler(() => Promise.reject(new Error('No'))),
  route.get('/varies').handler(() => reply.ok(1, { headers: { vary: 'Accept-Language' } })),
  route
    .get('/tagged')
    .use(ETag())
    .handler(() => 1),
).logger(false)

const client = (api) => request(express().use(api, api.fallback))
const read = (api, origin, path = '/items') => client(api).get(path).set({ origin })
const ask = (agent, method, path = '/items', origin = APP) =>
  agent.options(path).set({
    origin,
    'access-control-request-method': method,
    'access-control-request-headers': 'content-type,x-trace',
  })
/** A reply's CORS headers, without their common prefix. */
const grants = ({ headers }) =>
  Object.fromEntries(
    Object.entries(headers)
      .filter(([name]) => name.startsWith('access-control-'))
      .map(([name, value]) => [name.replace('access-control-', ''), value]),
  )

describe('CORS', () => {
  for (const [what, api] of [
    ['by default', items],
    ['for origin: false', items.cors({ origin: false })],
    ['for an origin from an unset variable', items.cors({ origin: undefined, credentials: true })],
  ]) {
    it(`is off ${what}`, async () => {
      for (const response of [await read(api, APP), await ask(client(api), 'POST')]) {
        expect([grants(response), response.headers.vary]).to.deep.equal([{}, undefined])
      }
    })
  }

  it('allows every origin with no options, in a reply that need not vary', async () => {
    for (const response of [
      await read(items.cors(), APP),
      await client(items.cors()).get('/items'),
    ]) {
      expect(grants(response)).to.deep.equal({ 'allow-origin': '*' })
      expect(response.headers.vary).to.equal(undefined)
    }
  })

  describe('origin', () => {
    for (const [what, origin] of [
      ['one origin', APP],
      ['a list', ['http://localhost:5173', 'capacitor://localhost', APP]],
      ['a pattern', /^https:\/\/app\.example\.com$/],
      ['a global pattern in a list', [/^https:\/\/app\.example\.com$/g]],
      ['a function', (sent) => sent === APP],
      ['an async function', async (sent) => sent === APP],
      ['a function that gives a list', async () => [APP]],
      ['a callback', (sent, callback) => setImmediate(callback, null, sent === APP)],
    ]) {
      it(`may be ${what}`, async () => {
        const api = items.cors({ origin, credentials: true, exposedHeaders: ['ETag', 'X-Total'] })
        for (const allowed of [await read(api, APP), await read(api, APP)]) {
          expect(allowed.headers.vary).to.equal('Origin')
          expect(grants(allowed)).to.deep.equal({
            'allow-origin': APP,
            'allow-credentials': 'true',
            'expose-headers': 'ETag, X-Total',
          })
        }
        for (const sent of [OTHER, `${APP}.example.org`, 'http://app.example.com', 'null']) {
          const refused = await read(api, sent)
          expect([refused.status, grants(refused), refused.headers.vary]).to.eql([
            200,
            {},
            'Origin',
          ])
        }
      })
    }

    it('is echoed for true', async () => {
      const response = await read(items.cors({ origin: true }), OTHER)
      expect(grants(response)).to.deep.equal({ 'allow-origin': OTHER })
    })

    it('is not asked about when none is sent, and the reply still varies', async () => {
      const response = await client(items.cors({ origin: () => expect.fail() })).get('/items')
      expect([response.status, grants(response), response.headers.vary]).to.eql([200, {}, 'Origin'])
    })

    for (const [what, origin] of [
      ['rejects', () => Promise.reject(new Error('No'))],
      ['calls back with an error', (_sent, callback) => callback(new Error('No'))],
      ['gives "*"', () => '*'],
    ]) {
      it(`gives a 500 and runs no step when its function ${what}`, async () => {
        const before = ran
        const response = await read(items.cors({ origin }), APP)
        expect([response.status, grants(response), ran]).to.deep.equal([500, {}, before])
      })
    }
  })

  describe('a preflight', () => {
    const api = items.cors({ origin: APP, credentials: true, maxAge: 600 })

    it("lists the path's own methods, and runs no step", async () => {
      const before = ran
      const response = await ask(request(express().use(api)), 'POST')
      expect([response.status, response.text, ran]).to.deep.equal([204, '', before])
      expect(grants(response)).to.deep.equal({
        'allow-origin': APP,
        'allow-credentials': 'true',
        'allow-methods': 'GET, HEAD, POST',
        'allow-headers': 'content-type,x-trace',
        'max-age': '600',
      })
      expect(response.headers.vary).to.equal(
        'Origin, Access-Control-Request-Method, Access-Control-Request-Headers',
      )
      expect(grants(await ask(client(api), 'DELETE', '/items/7'))['allow-methods']).to.eql('DELETE')
    })

    it('needs no token', () => ask(client(api), 'GET', '/private').expect(204))

    it('grants another origin nothing', async () => {
      expect(grants(await ask(client(api), 'POST', '/items', OTHER))).to.deep.equal({})
    })

    for (const [options, expected] of [
      [{ methods: 'get, post,PUT' }, { 'allow-methods': 'GET, POST' }],
      [{ methods: ['*'] }, { 'allow-methods': 'GET, HEAD, POST' }],
      [{ allowedHeaders: ['A', 'B'] }, { 'allow-headers': 'A, B' }],
      [{ allowedHeaders: 'A,B' }, { 'allow-headers': 'A, B' }],
      [{ maxAge: 0, preflightContinue: false }, { 'max-age': '0' }],
    ]) {
      it(`follows ${JSON.stringify(options)}`, async () => {
        expect(grants(await ask(client(items.cors(options)), 'POST'))).to.include(expected)
      })
    }

    it('has the status that is asked for', () =>
      ask(client(items.cors({ optionsSuccessStatus: 200 })), 'POST').expect(200, ''))

    for (const [what, options, path, methods] of [
      ['a method that the path lacks', {}, '/items/7', 'DELETE'],
      ['a method that is left out', { methods: 'GET' }, '/items', 'GET'],
      ['an empty list', { allowedHeaders: [] }, '/items', 'GET, HEAD, POST'],
    ]) {
      it(`allows no header for ${what}`, async () => {
        const response = await ask(client(items.cors(options)), 'POST', path)
        expect(grants(response)).to.deep.equal({ 'allow-origin': '*', 'allow-methods': methods })
      })
    }

    it('is a 404 for a path with no route', () => ask(client(api), 'POST', '/nope').expect(404))

    it('never reaches an OPTIONS route, which other OPTIONS requests do', async () => {
      const agent = client(api.add(route.options('/items').handler(() => 'own')))
      for (const method of ['POST', 'PUT']) await ask(agent, method).expect(204)
      await agent
        .options('/items')
        .set({ origin: APP })
        .expect(200, '"own"')
        .expect(ALLOW_ORIGIN, APP)
    })
  })

  describe('headers', () => {
    const api = items.cors({ origin: APP, credentials: true })

    for (const [status, send] of [
      [304, (agent) => agent.get('/tagged').set('if-none-match', '*')],
      [400, (agent) => agent.post('/items').send({})],
      [400, (agent) => agent.delete('/items/%E0')],
      [401, (agent) => agent.get('/private')],
      [404, (agent) => agent.get('/nope')],
      [405, (agent) => agent.put('/items')],
      [413, (agent) => agent.post('/items').send({ qty: 'x'.repeat(50) })],
      [415, (agent) => agent.post('/items').type('text').send('1')],
      [500, (agent) => agent.get('/broken')],
    ]) {
      it(`are on a ${status}`, async () => {
        const response = await send(client(api)).set({ origin: APP })
        expect([response.status, response.headers.vary]).to.deep.equal([status, 'Origin'])
        expect(grants(response)).to.deep.equal({ 'allow-origin': APP, 'allow-credentials': 'true' })
      })
    }

    it('are on an error that Express answers', async () => {
      const app = express()
        .use(api.errors({ forward: true }))
        .use((_error, _req, res, _next) => res.sendStatus(502))
      await request(app).get('/broken').set({ origin: APP }).expect(502).expect(ALLOW_ORIGIN, APP)
    })

    it('add to the Vary of middleware and of the reply', async () => {
      const app = express().use((_req, res, next) => next(void res.vary('Cookie')), api)
      await request(app).get('/varies').expect('vary', 'Cookie, Origin, Accept-Language')
    })

    it('are not on what the rest of the app answers', async () => {
      const app = express().use(api, (_req, res) => res.send('legacy'))
      expect(grants(await request(app).get('/legacy').set({ origin: APP }))).to.deep.equal({})
    })
  })

  describe('with several routers', () => {
    const only = (method) => router(route[method]('/items').handler(() => method))
    const nested = router(
      items.prefix('/inherits'),
      items.prefix('/own').cors({ origin: OTHER }),
      items.prefix('/off').cors({ origin: false }),
    ).cors({ origin: APP, credentials: true })

    for (const [prefix, origin, expected] of [
      ['/inherits', APP, { 'allow-origin': APP, 'allow-credentials': 'true' }],
      ['/inherits', OTHER, {}],
      ['/own', APP, {}],
      ['/own', OTHER, { 'allow-origin': OTHER }],
      ['/off', APP, {}],
    ]) {
      it(`follows the nearest one's options under ${prefix}, for ${origin}`, async () => {
        for (const path of ['/items', '/nope']) {
          expect(grants(await read(nested, origin, prefix + path))).to.deep.equal(expected)
        }
        const preflight = await ask(client(nested), 'POST', `${prefix}/items`, origin)
        expect(preflight.headers[ALLOW_ORIGIN]).to.equal(expected['allow-origin'])
      })
    }

    for (const [how, mount] of [
      ['nested', (...apis) => client(router(...apis))],
      ['mounted in turn', (...apis) => request(express().use(...apis, apis[0].fallback))],
    ]) {
      it(`leaves a preflight to the one that has the method, ${how}`, async () => {
        const agent = mount(only('get').cors(), only('put').cors({ origin: APP }), only('post'))
        const put = grants(await ask(agent, 'PUT'))
        expect(put).to.include({ 'allow-origin': APP, 'allow-methods': 'PUT' })
        const post = grants(await ask(agent, 'POST'))
        expect(post).to.deep.equal({ 'allow-origin': '*', 'allow-methods': 'GET, HEAD' })
      })
    }
  })

  for (const [options, message] of [
    [{ credentials: true }, 'credentials need named origins'],
    [{ origin: '*', credentials: true }, 'credentials need named origins'],
    [{ origin: [APP, '*'], credentials: true }, 'credentials need named origins'],
    [{ origin: true, credentials: true }, 'credentials need named origins'],
    [{ origin: [true], credentials: true }, 'true is not an origin'],
    [{ origin: APP, credentials: true, exposedHeaders: '*' }, 'exposedHeaders, with credentials,'],
    [{ origin: APP, credentials: 'false' }, 'credentials must be true or false'],
    ...[`${APP}/`, `${APP}:443`, `${APP},${OTHER}`, 'app.example.com', 'https://*.example.com', '']
      .concat('https://App.example.com', null, [[undefined]])
      .map((origin) => [{ origin }, 'is not an origin']),
    [{ origins: [APP] }, 'there is no option "origins"'],
    [[APP], 'must be an object such as { origin }'],
    [APP, 'must be an object such as { origin }'],
    [{ maxAge: '600' }, 'maxAge must be a whole number of seconds'],
    [{ allowedHeaders: ['X Trace'] }, 'allowedHeaders must be names'],
    [{ methods: 5 }, 'methods must be names'],
    [{ optionsSuccessStatus: 404 }, 'must be 200 or 204'],
    [{ preflightContinue: true }, 'preflightContinue must be false'],
  ]) {
    it(`throws when built with ${JSON.stringify(options)}`, () => {
      expect(() => items.cors(options)).to.throw(TypeError, message)
    })
  }
})
