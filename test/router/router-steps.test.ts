import { expect } from 'chai'
import { once } from 'node:events'
import { number, string } from 'yup'
import { Bearer, Body, Form, Headers, Params, reply, route, router, services, step } from 'yupera'
import { docs, openapi } from 'yupera/openapi'
import { mounted } from '../support/mounted.js'

describe("a router's step", () => {
  const named = (path) => route.get(path).handler(() => path)
  const signedIn = { authorization: 'Bearer abc' }

  it('guards every route, nested or added later, and no other', async () => {
    const guarded = router(named('/a'), router(named('/b')))
      .use(Bearer())
      .add(named('/c'))
    const app = mounted(guarded, named('/open'))
    for (const path of ['/a', '/b', '/c']) {
      await app.get(path).expect(401).expect('www-authenticate', 'Bearer')
      await app.head(path).expect(401)
      await app.get(path).set(signedIn).expect(200)
    }
    await app.get('/open').expect(200)
    await app.get('/nothing').expect(404)
  })

  it('leaves the router that it was called on as it was', async () => {
    const api = router(named('/a'))
    api.use(Bearer())
    await mounted(api).get('/a').expect(200)
  })

  it('guards docs()', async () => {
    const api = router(named('/a'))
    const app = mounted(api, router(docs(api, { title: 'A', version: '1' })).use(Bearer()))
    for (const path of ['/docs', '/openapi.json', '/docs/swagger-ui.css']) {
      await app.get(path).expect(401)
      await app.get(path).set(signedIn).expect(200)
    }
  })

  it("runs after an outer router's, and before the route's own", async () => {
    const order = []
    const mark = (name) => () => void order.push(name)
    const inner = router(route.get('/').use(mark('route')).handler(mark('handler')))
    const api = router(inner.use(mark('inner')))
      .use(mark('outer 1'))
      .use(mark('outer 2'))
    await mounted(api).get('/').expect(204)
    expect(order).to.eql(['outer 1', 'outer 2', 'inner', 'route', 'handler'])
  })

  it('shows its fields to later router steps, and to no handler', async () => {
    const admin = step.needs().run(({ user }) => (user === 'ada' ? undefined : reply.forbidden()))
    const seen = route.get('/:id').handler(({ user, params }) => [user ?? null, params])
    const api = router(seen)
      .use(Params({ id: number() }))
      .use(({ params }) => ({ user: params.id === 1 ? 'ada' : 'bob' }))
      .use(admin)
    await mounted(api)
      .get('/1')
      .expect(200, [null, { id: '1' }])
    await mounted(api).get('/2').expect(403)
  })

  it("shows its fields to the route's schemas, as a step does those that it uses", async () => {
    const Post = { draft: string().when('$role', { is: 'guest', then: (one) => one.strip() }) }
    const guest = () => ({ role: 'guest' })
    const post = route.post('/')
    for (const item of [
      router(post.returns(Post).handler(() => ({ draft: 'a' }))).use(guest),
      router(post.use(Body(Post)).handler(({ body }) => body)).use(guest),
      post
        .use(
          step
            .use(guest)
            .returns(200, Post)
            .run(() => reply.ok({ draft: 'a' })),
        )
        .handler(() => 1),
    ]) {
      await mounted(item).post('/').send({ draft: 'a' }).expect(200, {})
    }
  })

  it("warns if it takes another kind of body than a route's own step", async () => {
    const warned = once(process, 'warning')
    router(
      route
        .post('/clash')
        .use(Form({}))
        .handler(() => 1),
    ).use(Body({}))
    expect((await warned)[0].message).to.match(/^POST \/clash: No media type/)
  })

  it('runs once for a route that uses it too, and can be overridden', async () => {
    let runs = 0
    const service = services({ user: step.use(Bearer()).provide(() => ++runs) })
    const me = route.get('/').use(service('user'))
    const api = router(me.handler(({ user }) => user)).use(service('user'))
    await mounted(api).get('/').set(signedIn).expect('1')
    expect(runs).to.equal(1)
    await mounted(api.override(service('user'), () => 'fake'))
      .get('/')
      .expect('"fake"')
  })

  it("may wrap, and cannot get round a route's schema", async () => {
    const declared = route.get('/').returns({ id: number() })
    const api = router(declared.handler(() => ({ id: 1 })))
    const tagged = step.wrap(async (_, next) => (await next()).with({ headers: { 'x-a': 1 } }))
    await mounted(api.use(tagged)).get('/').expect({ id: 1 }).expect('x-a', '1')
    await mounted(api.use(() => reply.ok({ id: 2, hash: 'x' })))
      .get('/')
      .expect({ id: 2 })
  })

  it('is not run by a preflight, and its refusal can be read across origins', async () => {
    const app = mounted(router(named('/a')).use(Bearer()).cors())
    const origin = { origin: 'http://localhost:1' }
    await app.options('/a').set(origin).set('access-control-request-method', 'GET').expect(204)
    await app.get('/a').set(origin).expect(401).expect('access-control-allow-origin', '*')
  })

  it("joins each route's operation", () => {
    const api = router(named('/a'))
      .use(Bearer())
      .use(Headers({ 'X-Tenant': string().required() }))
    const { get } = openapi(api, { title: 'A', version: '1' }).paths['/a']
    expect(get.security).to.eql([{ bearer: [] }])
    expect(get.parameters.map(({ name }) => name)).to.eql(['X-Tenant'])
    expect(get.responses).to.include.keys('400', '401')
  })

  it('is not Express middleware', () => {
    expect(() => router().use((_req, _res, next) => next())).to.throw('fromExpress()')
  })
})
