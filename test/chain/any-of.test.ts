import { expect } from 'chai'
import passport from 'passport'
import { Strategy } from 'passport-http-bearer'
import { string } from 'yup'
import { anyOf, Bearer, fromExpress, Headers, HttpError, reply, route, router } from 'yupera'
import { Query, services, step } from 'yupera'
import { mounted } from '../support/mounted.js'

describe('anyOf()', () => {
  const get = route.get('/')
  const key = step
    .use(Headers({ 'X-Key': string().required() }))
    .security('key', { type: 'apiKey', in: 'header', name: 'X-Key' })
    .run(({ headers: { 'X-Key': given } }) => {
      if (given === 'banned') return reply.forbidden()
      const headers = { 'WWW-Authenticate': 'Key realm="api"' }
      return given === 'good' ? { account: 'acme' } : reply.unauthorized('Bad key.', { headers })
    })
  const service = services({
    user: step.use(Bearer()).provide(({ token }) => {
      if (token !== 'good') throw new HttpError(401, 'Bad token.')
      return 'ada'
    }),
  })
  const either = anyOf(key, service('user'))
  const app = mounted(get.use(either).handler(({ account, user }) => ({ account, user })))
  const token = (text) => ({ authorization: `Bearer ${text}` })

  it('adds the fields of the first step that does not answer 401', async () => {
    await app.get('/').set('x-key', 'good').set(token('good')).expect({ account: 'acme' })
    await app.get('/').set('x-key', 'bad').set(token('good')).expect({ user: 'ada' })
  })

  it('goes on when a header that an alternative requires is missing', async () => {
    await app.get('/').set(token('good')).expect({ user: 'ada' })
    const { body } = await app.get('/').expect(401).expect('www-authenticate', 'Bearer')
    expect(body.errors.map(({ pointer }) => pointer)).to.eql(['#/X-Key', '#/Authorization'])
  })

  it('answers one 401 with every challenge and reason', async () => {
    const { body, headers } = await app.get('/').set('x-key', 'bad').set(token('bad')).expect(401)
    expect(headers['www-authenticate']).to.equal('Key realm="api", Bearer')
    expect(body.detail).to.equal('Bad key. Bad token.')
  })

  it('takes a 401 that a schema throws for a refusal', async () => {
    const refusing = (test) => string().test(test)
    const refuse = () => {
      throw new HttpError(401)
    }
    for (const test of [refuse, async () => refuse()]) {
      for (const input of [Headers({ a: refusing(test) }), Query({ a: refusing(test) })]) {
        const nested = step
          .use(Query({ b: string().required() }))
          .use(input)
          .run(() => ({}))
        const app = mounted(
          get
            .use(anyOf(input, nested, Bearer()))
            .use(Query({ c: string() }))
            .handler(() => 1),
        )
        await app.get('/').expect(401)
        await app.get('/').set(token('any')).expect(200)
      }
    }
  })

  it('stops at any other refusal, and at a failure', async () => {
    await app.get('/').set('x-key', 'banned').set(token('good')).expect(403)
    const broken = step.run(() => Promise.reject(new Error('down')))
    await mounted(get.use(anyOf(broken, Bearer())).handler(() => 1))
      .get('/')
      .set(token('good'))
      .expect(500)
  })

  it('does not try again when a later step or the handler answers 401', async () => {
    let tries = 0
    const counted = step.run(() => void tries++)
    const around = step.wrap((_, next) => next())
    for (const first of [step.run(() => ({})), around]) {
      for (const handler of [() => reply.unauthorized(), () => new HttpError(401)]) {
        await mounted(get.use(anyOf(first, counted)).handler(handler))
          .get('/')
          .expect(401)
      }
    }
    expect(tries).to.equal(0)
  })

  it('runs a step once, and remembers that it refused', async () => {
    let runs = 0
    const db = step.run(() => ({ db: ++runs }))
    const no = step.use(db).run(() => (runs++, reply.unauthorized()))
    const yes = step.use(db).run(({ db }) => ({ seen: db }))
    const built = get.use(anyOf(no, yes)).use(db)
    await mounted(built.handler(({ db, seen }) => [db, seen]))
      .get('/')
      .expect(200, [1, 1])
    runs = 0
    await mounted(built.use(no).handler(() => 1))
      .get('/')
      .expect(401)
    expect(runs).to.equal(2)
  })

  it('leaves a step that it skipped to be run by the route that uses it', async () => {
    const both = get.use(either).use(service('user'))
    const strict = mounted(both.handler(({ user }) => user))
    await strict.get('/').set('x-key', 'good').expect(401)
    await strict.get('/').set('x-key', 'good').set(token('good')).expect('"ada"')
  })

  it('nests, takes wrapping steps and guards a router', async () => {
    const no = [() => reply.unauthorized(), () => new HttpError(401)].map(step.wrap)
    const api = router(get.handler(() => 1)).use(anyOf(anyOf(...no), either))
    await mounted(api).get('/').set(token('good')).expect(200)
    await mounted(api).get('/').expect(401).expect('www-authenticate', 'Bearer')
  })

  it('takes passport with failWithError', async () => {
    const strategy = new Strategy((given, done) => done(null, given === 'good' && { id: 1 }))
    const middleware = passport.authenticate(strategy, { session: false, failWithError: true })
    const app = mounted(get.use(anyOf(fromExpress(middleware), key)).handler(() => 1))
    await app.get('/').set(token('good')).expect(200)
    await app.get('/').set(token('bad')).set('x-key', 'good').expect(200)
    const { headers } = await app.get('/').set('x-key', 'bad').expect(401)
    expect(headers['www-authenticate']).to.include('Bearer').and.include('Key')
  })

  it('hears a status that an alternative sets, though an earlier one set the same', async () => {
    for (const status of [401, 403]) {
      const first = step.run(({ res }) => (res.status(status), reply.unauthorized()))
      const second = step.run(({ res }) => void res.status(status))
      await mounted(get.use(anyOf(first, second)).handler(() => 1))
        .get('/')
        .expect(status)
    }
  })

  it('declares the ways to be let in, and the input that only one of them reads', () => {
    const [{ requirements, inputs }] = router(get.use(either).handler(() => 1)).routes
    expect(requirements.map((way) => way.map(({ name }) => name))).to.eql([['key'], ['bearer']])
    expect(inputs.map(({ optional }) => optional)).to.eql([true])
  })

  it('takes at least one step', () => void expect(() => anyOf()).to.throw('at least one'))
})
