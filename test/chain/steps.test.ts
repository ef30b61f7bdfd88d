import { setTimeout as sleep } from 'node:timers/promises'
import { expect } from 'chai'
import { number, object, string } from 'yup'
import { Bearer, Body, Headers, Params, Query, reply, route, router, services, step } from 'yupera'
import { start, stopAll } from '../server/harness.js'
import { mounted } from '../support/mounted.js'

const get = route.get('/')

describe('steps', () => {
  it('run in order, sync or async, and each sees the fields before it', async () => {
    const built = get
      .use(() => ({ a: 1 }))
      .use(async ({ a }) => ({ b: a + 1 }))
      .use(() => undefined)
      .use(step.needs().run(({ b }) => ({ then: undefined, c: b + 1 })))
      .handler(({ a, b, c }) => [a, b, c])
    await mounted(built).get('/').expect(200, [1, 2, 3])
  })

  it('end the chain with a reply', async () => {
    const ran = []
    const built = get
      .use(async () => reply.forbidden('No'))
      .use(() => void ran.push('step'))
      .handler(() => void ran.push('handler'))
    await mounted(built).get('/').expect(403)
    expect(ran).to.be.empty
  })

  it('keep what they use from the route', async () => {
    const own = step.use(Bearer()).use(Query({ own: string() }))
    const built = get
      .use(Query({ q: string() }))
      .use(own.run(({ token, query }) => ({ seen: [token, query] })))
      .handler((context) => [context.seen, 'token' in context, context.query])
    await mounted(built)
      .get('/?q=1&own=2')
      .auth('t', { type: 'bearer' })
      .expect([['t', { q: '1', own: '2' }], false, { q: '1' }])
  })

  it('run once a request, however often they are reached', async () => {
    let runs = 0
    const counted = step.run(async () => ({ run: ++runs }))
    const other = step.use(counted).run(({ run }) => ({ also: run }))
    const built = get.use(other).use(counted).use(counted).use(other)
    const app = mounted(built.handler(({ run, also }) => [run, also]))
    await app.get('/').expect(200, [1, 1])
    await app.get('/').expect(200, [2, 2])
  })

  it('have their declared replies checked and stripped', async () => {
    const limited = step.returns(429, object({ wait: number().required() }))
    const answering = (value) => mounted(get.use(limited.run(() => value)).handler(() => 1))
    await answering(reply.tooManyRequests({ wait: 1, secret: 2 }))
      .get('/')
      .expect(429, { wait: 1 })
    await answering(reply.tooManyRequests({})).get('/').expect(500)
    await answering(reply.forbidden()).get('/').expect(500)
  })

  it("cannot get round the route's schema with a success of their own", async () => {
    const cached = () => reply.ok({ id: 1, secret: 2 })
    const built = get.use(cached).returns({ id: number() })
    await mounted(built.handler(() => ({})))
      .get('/')
      .expect(200, { id: 1 })
  })

  it("cannot get round the route's schema with an error of their own", async () => {
    const answering = (value) =>
      mounted(
        get
          .use(() => value)
          .returns(404, { code: string() })
          .returns(409)
          .handler(() => {}),
      ).get('/')
    await answering(reply.notFound({ code: 'x', secret: 1 })).expect(404, { code: 'x' })
    await answering(reply.notFound())
      .expect(404)
      .expect('content-type', /problem/)
    await answering(reply.conflict({ own: 1 })).expect(409, { own: 1 })
  })

  it('do not let a request through by returning a step', async () => {
    const deny = () => step.run(() => reply.forbidden())
    for (const uncalled of [deny, async () => deny(), Bearer]) {
      const app = mounted(get.use(uncalled).handler(() => 'secret'))
      await app.get('/').expect(500)
      expect(app.logged[0].err.message).to.include('returned a step')
    }
  })

  it('add the getters and methods of a class instance', async () => {
    class Session {
      #name = 'admin'
      get name() {
        return this.#name
      }
      is(name) {
        return name === this.#name
      }
    }
    const built = get.use(() => new (class extends Session {})())
    await mounted(built.handler(({ name, is }) => [name, is('admin')]))
      .get('/')
      .expect(['admin', true])
  })

  it('leave no path text where a Params schema gives no value', async () => {
    const id = number().transform((value) => (Number.isNaN(value) ? undefined : value))
    const built = route.get('/:id/:gone/:other').use(Params({ id, gone: string().strip() }))
    await mounted(built.handler(({ params }) => params))
      .get('/abc/x/y')
      .expect({ other: 'y' })
  })

  it('report unreadable input with its neighbours, as a 400 even under 422', async () => {
    const built = route
      .post('/')
      .use(Query({ n: number() }))
      .use(Body({ n: number() }))
    const api = router(built.handler(() => 1))
      .errors({ invalidStatus: 422 })
      .limits({ fields: 1 })
    const places = async (query, body, status) => {
      const sent = mounted(api).post(`/?${query}`).type('json').send(body)
      return (await sent.expect(status)).body.errors.map((error) => `${error.in} ${error.code}`)
    }
    expect(await places('n=x', '{', 400)).to.eql(['query typeError', 'body syntax'])
    expect(await places('a&b', '{"n":"x"}', 400)).to.eql(['query fields', 'body typeError'])
    expect(await places('n=x', '{}', 422)).to.eql(['query typeError'])
  })

  it('do not let a request through by returning false', async () => {
    const app = mounted(get.use(() => false).handler(() => 'secret'))
    await app.get('/').expect(500)
    expect(app.logged[0].err.message).to.include('this one gave a boolean')
  })

  it('end the chain when they answer through res', async () => {
    let ran = false
    const built = get.use(({ res }) => void res.status(418).send('tea'))
    await mounted(built.handler(() => (ran = true)))
      .get('/')
      .expect(418, 'tea')
    expect(ran).to.equal(false)
  })

  it('report the faults of neighbouring input steps in one reply, and leave req alone', async () => {
    const built = route
      .post('/:id')
      .use(Params({ id: number() }))
      .use(Query({ n: number() }))
      .use(Headers({ 'X-N': number().required() }))
      .use(Body({ n: number() }))
      .handler(({ req }) => [req.params.id, req.query.n, req.body ?? null])
    const { body } = await mounted(built).post('/x?n=x').send({ n: 'x' }).expect(400)
    expect(body.errors.map((error) => error.in + error.pointer)).to.eql([
      'path#/id',
      'query#/n',
      'header#/X-N',
      'body#/n',
    ])
    await mounted(built).post('/1?n=2').set('x-n', '3').send({ n: 4 }).expect(['1', '2', null])
  })
})

describe('a wrapping step', () => {
  const wrapping = (fn, handler) =>
    mounted(get.use(step.wrap(fn)).returns({ id: number().required() }).handler(handler))

  it('adds fields, and sees the checked reply', async () => {
    let seen
    const wrap = async (_, next) => (seen = await next({ id: 7 })).with({ headers: { 'x-a': 1 } })
    await wrapping(wrap, ({ id }) => ({ id, secret: 1 }))
      .get('/')
      .expect(200, { id: 7 })
      .expect('x-a', '1')
    expect([seen.status, seen.body]).to.eql([200, { id: 7 }])
  })

  it('is rejected with what was thrown, and with a broken output', async () => {
    const caught = []
    const wrap = (_, next) => next().catch((error) => (caught.push(error), reply.conflict()))
    const thrown = new Error('mine')
    await wrapping(wrap, () => Promise.reject(thrown))
      .get('/')
      .expect(409)
    await wrapping(wrap, () => ({}))
      .get('/')
      .expect(409)
    expect(caught[0]).to.equal(thrown)
    expect(caught[1].message).to.include('id')
  })

  it('turns a failed commit into a 500', async () => {
    const wrap = async (_, next) => {
      await next()
      throw new Error('commit failed')
    }
    await wrapping(wrap, () => ({ id: 1 }))
      .get('/')
      .expect(500)
  })

  it('may answer without next(), but must do one or the other', async () => {
    await wrapping(
      () => reply.forbidden(),
      () => ({ id: 1 }),
    )
      .get('/')
      .expect(403)
    const app = wrapping(
      () => {},
      () => ({ id: 1 }),
    )
    await app.get('/').expect(500)
    expect(app.logged[0].err.message).to.include('must call next()')
  })

  it('cannot run the handler twice', async () => {
    let runs = 0
    await wrapping(
      (_, next) => next().then(() => next()),
      () => ({ id: ++runs }),
    )
      .get('/')
      .expect(500)
    expect(runs).to.equal(1)
  })
})

describe('services', () => {
  afterEach(stopAll)

  it('run only for the routes that ask for them, once a request', async () => {
    const ran = []
    const base = services({ db: () => ran.push('db'), mail: () => ran.push('mail') })
    const service = base.extend({ users: step.use(base('db')).provide(({ db }) => `users ${db}`) })
    const built = get.use(service('users')).use(service('db'))
    await mounted(built.handler(({ users, db }) => [users, db]))
      .get('/')
      .expect(['users 1', 1])
    expect(ran).to.eql(['db'])
  })

  it('may give any value, also one that looks like a reply', async () => {
    for (const value of [0, false, null, '', { status: 404, body: 1 }]) {
      const built = get.use(services({ it: () => value })('it')).handler(({ it }) => [it])
      await mounted(built).get('/').expect(200, [value])
    }
  })

  it('name what is wrong with a declaration', () => {
    const base = services({ db: () => 1 })
    base.extend({ more: () => 2 })
    expect(() => base('more')).to.throw('There is no service "more", only: db.')
    expect(() => services({ db: {} })).to.throw('Service "db" must be a function')
  })

  it("keep 200 concurrent requests from each other's context and errors", async () => {
    let arrived = 0
    let release
    const everyone = new Promise((resolve) => (release = resolve))
    const service = services({
      user: step.use(Bearer()).provide(async ({ token }) => {
        if (++arrived === 200) release()
        await everyone
        await sleep((Number(token) * 7) % 10)
        if (token.endsWith('3')) throw new Error(`error of ${token}`)
        return token
      }),
    })
    const free = async (value) => (await sleep(1), !value.endsWith('5'))
    const app = mounted(
      route
        .post('/:id')
        .use(service('user'))
        .use(Body({ name: string().test('free', '${value} is taken', free) }))
        .handler(async ({ user, params, body }) => (await sleep(1), [user, params.id, body.name])),
    )
    const { url } = await start(app.app)
    const ids = Array.from({ length: 200 }, (_, index) => String(index))
    await Promise.all(
      ids.map(async (id) => {
        const response = await fetch(`${url}/${id}`, {
          method: 'POST',
          headers: {
            authorization: `Bearer ${id}`,
            'content-type': 'application/json',
            'x-request-id': id,
          },
          body: JSON.stringify({ name: id }),
        })
        const body = await response.json()
        if (id.endsWith('3')) expect(response.status).to.equal(500)
        else if (!id.endsWith('5')) expect(body).to.eql([id, id, id])
        else expect(body.errors.map(({ detail }) => detail)).to.eql([`${id} is taken`])
      }),
    )
    expect(app.logged.map(({ requestId, err }) => `${requestId}: ${err.message}`)).to.have.members(
      ids.filter((id) => id.endsWith('3')).map((id) => `${id}: error of ${id}`),
    )
  })
})
