import { expect } from 'chai'
import { number, object, string } from 'yup'
import { Bearer, Params, Query, reply, route, router, step } from 'yupera'
import { mounted } from '../support/mounted.js'

describe('the route builder', () => {
  for (const method of ['get', 'post', 'put', 'patch', 'delete', 'head', 'options']) {
    it(`starts a ${method} route`, async () => {
      const app = mounted(route[method]('/').handler(() => reply.status(202)))
      await app[method]('/').expect(202)
      await app[method === 'put' ? 'post' : 'put']('/').expect(405)
    })
  }

  it('serves several methods with on()', async () => {
    const app = mounted(route.on(['put', 'patch'], '/').handler(({ req }) => req.method))
    await app.put('/').expect(200, '"PUT"')
    await app.patch('/').expect(200, '"PATCH"')
    await app.post('/').expect(405)
  })

  it('leaves a builder as it was when it is built on', async () => {
    const base = route.prefix('/orgs/:org').use(() => ({ shared: true }))
    const guarded = base.use(Bearer()).returns(object({ org: string() }))
    const app = mounted(
      guarded.get('/secret').handler(({ params }) => ({ ...params, extra: 1 })),
      base.get('/open').handler(({ params, shared }) => ({ ...params, shared })),
    )
    await app.get('/orgs/a/secret').expect(401)
    await app.get('/orgs/a/secret').auth('t', { type: 'bearer' }).expect(200, { org: 'a' })
    await app.get('/orgs/a/open').expect(200, { org: 'a', shared: true })
  })

  it('freezes builders and routes', () => {
    const built = route.get('/').handler(() => 1)
    for (const value of [route, route.get('/'), built, built.methods, step]) {
      expect(value).to.be.frozen
    }
  })

  it("merges a base's text with a route's", () => {
    const base = route.doc({ tags: ['a'], summary: 'base' })
    const built = base.get('/').doc({ summary: 'own' })
    expect(router(built.handler(() => 1)).routes[0].doc).to.eql({ tags: ['a'], summary: 'own' })
  })

  it("adds a route's OpenAPI members to those of its base", () => {
    const base = route.doc({ openapi: { 'x-a': 1, 'x-b': 1 } })
    const built = base.get('/').doc({ openapi: { 'x-b': 2 } })
    expect(router(built.handler(() => 1)).routes[0].doc.openapi).to.eql({ 'x-a': 1, 'x-b': 2 })
  })

  const ok = () => 1
  const id = Params({ id: number() })
  const mistakes = {
    'a path with no slash': [() => route.get('users'), /GET users: .*starts with "\/"/],
    'a nameless parameter': [() => route.get('/a/:').handler(ok), /GET \/a\/:: Missing parameter/],
    "Express 4's syntax": [() => route.get('/a/:id?').handler(ok), /GET \/a\/:id\?: Unexpected/],
    'a name used twice': [() => route.get('/:a/:a').handler(ok), /GET \/:a\/:a: Two parameters/],
    'an unknown method': [() => route.on('trace', '/'), /TRACE \/: A method is one of/],
    'a bad prefix': [() => route.prefix('v1'), /PREFIX v1: /],
    'a stray Params key': [() => route.get('/a').use(id).handler(ok), /GET \/a: .*named 'id'/],
    'no handler': [() => route.get('/a').handler(), /GET \/a: .handler\(\) takes a function/],
    'an Express handler': [() => route.get('/a').handler((_req, _res) => {}), /one argument/],
    'an unfinished step': [() => route.get('/a').use(step), /GET \/a: .*ends in .run\(\)/],
    'a bare provider': [() => route.get('/a').use(step.provide(ok)), /GET \/a: .*services\(\)/],
    'bare middleware': [() => route.get('/a').use((_a, _b, _c) => {}), /fromExpress\(\)/],
    'a status out of range': [() => route.get('/a').returns(99), /GET \/a: .*not 99/],
    'a 204 with a body': [() => route.get('/a').returns(204, number()), /cannot have a body/],
    'a status declared twice': [
      () => route.get('/a').returns(number()).returns(string()),
      /GET \/a: Status 200 is declared twice/,
    ],
    'something that is no schema': [() => Query(5), /schema/i],
  }
  for (const [name, [build, message]] of Object.entries(mistakes)) {
    it(`throws at once for ${name}`, () => void expect(build).to.throw(message))
  }
})
