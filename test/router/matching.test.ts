import { expect } from 'chai'
import express from 'express'
import fc from 'fast-check'
import { match } from 'path-to-regexp'
import request from 'supertest'
import { route, router } from 'yupera'
import { Table } from '../../src/router/table.js'
import { configOf } from '../../src/router/router.js'
import { mounted } from '../support/mounted.js'

const echo = (path) => route.get(path).handler(({ params }) => ({ path, params }))

describe('finding a route', () => {
  const cases = [
    ['/', '/', {}],
    ['/users/:id', '/users/7', { id: '7' }],
    ['/users/:id', '/USERS/Ab/', { id: 'Ab' }],
    ['/users/:id', '/users/a%2Fb%20c?x=/y', { id: 'a/b c' }],
    ['/users/:id', '/users/', undefined],
    ['/users/:id', '/users/7/8', undefined],
    ['/users/:id', '//users/7', undefined],
    ['/users/:id(int)', '/users/-7', { id: -7 }],
    ['/users/:id(int)', '/users/7.5', undefined],
    ['/users/:id(int)', '/users/seven', undefined],
    ['/users/:id(int)', '/users/9007199254740993', undefined],
    ['/files/*rest', '/files/a/b%2Fc', { rest: ['a', 'b/c'] }],
    ['/files/*rest', '/files', undefined],
    ['/files/*rest/meta', '/files/a/b/meta', { rest: ['a', 'b'] }],
    ['/posts{/:page(int)}', '/posts', {}],
    ['/posts{/:page(int)}', '/posts/2', { page: 2 }],
    ['/:from-:to.:ext', '/a-b.csv', { from: 'a', to: 'b', ext: 'csv' }],
    ['/v:n(int)/x', '/v2/x', { n: 2 }],
    ['/café', '/caf%C3%A9', {}],
    ['/a\\:b', '/a:b', {}],
  ]
  for (const [path, url, params] of cases) {
    it(`${path} ${params ? 'takes' : 'does not take'} ${url}`, async () => {
      const { status, body } = await mounted(echo(path)).get(url)
      if (params) expect([status, body]).to.eql([200, { path, params }])
      else expect(status).to.equal(404)
    })
  }

  it('prefers fixed text, then an integer, a mixed segment, a parameter and a wildcard', async () => {
    const paths = ['/*all', '/:any', '/:name.json', '/:n(int)', '/me']
    for (const order of [paths, paths.toReversed()]) {
      const app = mounted(...order.map(echo))
      const urls = ['/a/b', '/x', '/x.json', '/7', '/me']
      const found = await Promise.all(urls.map(async (url) => (await app.get(url)).body.path))
      expect(found).to.eql(paths)
    }
  })

  it('goes back to a parameter when the fixed segment leads nowhere', async () => {
    const post = route.post('/users/new').handler(() => 'new')
    const app = mounted(echo('/users/me/likes'), echo('/users/:id/posts'), echo('/users/:id'), post)
    await app.get('/users/me/posts').expect({ path: '/users/:id/posts', params: { id: 'me' } })
    await app.get('/users/new').expect({ path: '/users/:id', params: { id: 'new' } })
  })

  it("agrees with Express 5's matcher on generated paths", () => {
    const segment = fc.constantFrom('/a', '/B', '/:#', '/:#.x', '{/:#}', '/a{-:#}')
    const paths = fc
      .tuple(fc.array(segment, { minLength: 1, maxLength: 3 }), fc.constantFrom('', '/*#'))
      .map(([parts, tail]) => (parts.join('') + tail).replace(/#/g, (_, at) => `p${at}`))
    const urls = fc.array(fc.constantFrom('/a', '/b', '/c.x', '/a-1'), { maxLength: 4 })
    let matched = 0
    const agrees = fc.property(paths, urls, (path, parts) => {
      const url = parts.join('')
      const found = new Table(configOf([echo(path)]), 'Express').find('GET', { path: url }, [])
      expect(Boolean(found)).to.equal(Boolean(match(path)(url)))
      if (found) matched++
    })
    fc.assert(agrees, { seed: 1, numRuns: 2000 })
    expect(matched).to.be.above(100)
  })

  it('serves HEAD by GET, unless HEAD has a route', async () => {
    const own = route.head('/b').handler(() => undefined)
    const app = mounted(echo('/a'), echo('/b'), own)
    const { headers, text } = await app.head('/a').expect(200)
    expect(headers['content-length']).to.equal((await app.get('/a')).headers['content-length'])
    expect(text).to.equal(undefined)
    await app.head('/b').expect(204)
  })

  it('answers bad percent-encoding with a 400 that names the parameter', async () => {
    const { body } = await mounted(echo('/users/:id')).get('/users/%E0%A4%A').expect(400)
    expect(body.errors[0]).to.include({ in: 'path', pointer: '#/id', code: 'encoding' })
  })

  it('works beside plain routes, and under a mount path', async () => {
    const app = express()
      .get('/api/before', (_, res) => res.send('before'))
      .use('/api', router(echo('/users/:id')))
      .get('/api/after', (_, res) => res.send('after'))
      .post('/api/users/:id', (_, res) => res.send('plain post'))
    await request(app).get('/api/before').expect('before')
    await request(app).get('/api/after').expect('after')
    await request(app).post('/api/users/1').expect('plain post')
    await request(app).get('/api/users/1').expect(200)
  })

  it('sets req.route.path and req.params as Express does', async () => {
    const seen = route
      .get('/users/:id(int)')
      .handler(({ req, params }) => [req.route.path, req.params, params])
    await mounted(router(seen).prefix('/v1'))
      .get('/v1/users/7')
      .expect(['/v1/users/:id(int)', { id: '7' }, { id: 7 }])
  })
})

describe('the fallback', () => {
  const api = router(
    echo('/a'),
    route.put('/a').handler(() => 1),
  )

  it('answers 404 with a problem', async () => {
    const { body, type } = await mounted(api).get('/b').expect(404)
    expect([type, body.title]).to.eql(['application/problem+json', 'Not Found'])
  })

  it('answers 405, and OPTIONS, with Allow', async () => {
    await mounted(api).post('/a').expect(405).expect('allow', 'GET, HEAD, PUT, OPTIONS')
    await mounted(api).options('/a').expect(204).expect('allow', 'GET, HEAD, PUT, OPTIONS')
  })

  it('knows the methods of a router under a mount path', async () => {
    const app = express().use('/api', api).use(api.fallback)
    await request(app).post('/api/a').expect(405)
    await request(app).post('/a').expect(405)
    await request(app).post('/api/b').expect(404)
  })

  it('uses the error format of the router whose prefix the path has', async () => {
    const inner = api.prefix('/v1').errors({ format: ({ status }) => ({ code: status }) })
    await mounted(inner).get('/v1/b').expect(404, { code: 404 })
    await mounted(inner)
      .get('/v2/b')
      .expect('content-type', /problem/)
  })
})
