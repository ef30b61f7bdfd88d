import { Readable } from 'node:stream'
import { expect } from 'chai'
import createError from 'http-errors'
import { array, date, number, object, string } from 'yup'
import { HttpError, reply, route, router } from 'yupera'
import { STATUSES } from '../../src/reply/statuses.js'
import { mounted } from '../support/mounted.js'

const get = route.get('/')
async function answer(handler, builder = get) {
  const app = mounted(builder.handler(handler))
  return Object.assign(await app.get('/'), { logged: app.logged })
}

describe('replies', () => {
  for (const [name, status] of Object.entries(STATUSES)) {
    it(`reply.${name}() is a ${status}`, async () => {
      const { status: sent, text, body, type } = await answer(() => reply[name]())
      expect(sent).to.equal(status)
      if (status < 400) return void expect(text).to.equal('')
      expect([type, body.status, body.type]).to.eql([
        'application/problem+json',
        status,
        'about:blank',
      ])
    })
  }

  it('infers 200 JSON from a bare value, and 204 from undefined', async () => {
    for (const value of [0, false, null, '', 'é', [], { status: 404, body: 'x', headers: {} }]) {
      const { status, text, headers } = await answer(() => value)
      expect([status, text]).to.eql([200, JSON.stringify(value)])
      expect(headers['content-type']).to.equal('application/json; charset=utf-8')
      expect(headers).not.to.have.property('etag')
    }
    expect((await answer(() => undefined)).status).to.equal(204)
  })

  it('makes a problem of a string from 400, and JSON of any other body', async () => {
    expect((await answer(() => reply.status(418, 'Tea'))).body).to.eql({
      type: 'about:blank',
      title: "I'm a Teapot",
      status: 418,
      detail: 'Tea',
    })
    expect((await answer(() => reply.status(203, 'Tea'))).text).to.equal('"Tea"')
    expect((await answer(() => reply.conflict({ a: 1 }))).type).to.equal('application/json')
  })

  it('adds members to a problem, but keeps its status true', async () => {
    const problem = { type: '/credit', title: 'No credit', balance: 30, status: 200 }
    const { body } = await answer(() => reply.forbidden('Top up', { problem }))
    expect(body).to.eql({ ...problem, status: 403, detail: 'Top up' })
  })

  it('redirects, and encodes what a URL cannot hold', async () => {
    const { status, headers } = await answer(() => reply.redirect('/é a%20b\r\nx: y'))
    expect([status, headers.location]).to.eql([302, '/%C3%A9%20a%20b%0D%0Ax:%20y'])
    expect((await answer(() => reply.redirect('/', { status: 308 }))).status).to.equal(308)
  })

  it('sends headers and cookies, beside those set on res', async () => {
    const { headers } = await answer(({ res }) => {
      res.cookie('early', '1').set({ vary: 'Accept', 'x-early': 'kept' })
      return reply
        .ok(1, {
          headers: { 'X-N': 5, 'x-none': undefined, expires: new Date(0), vary: 'Cookie' },
          cookies: { plain: 'a; b', session: { value: 's', httpOnly: true, maxAge: 60 } },
        })
        .with({ headers: { 'x-late': true } })
    })
    expect(headers).to.include({ 'x-n': '5', 'x-early': 'kept', 'x-late': 'true' })
    expect(headers).to.include({ expires: 'Thu, 01 Jan 1970 00:00:00 GMT', vary: 'Accept, Cookie' })
    expect(headers).not.to.have.property('x-none')
    expect(headers['set-cookie']).to.eql([
      'early=1; Path=/',
      'plain=a%3B%20b; Path=/',
      'session=s; Max-Age=60; Path=/; HttpOnly',
    ])
  })

  it('answers a header with a line break by a 500 with none of that reply', async () => {
    const options = { headers: { 'x-ok': 1, 'x-bad': 'a\r\nb: c' }, cookies: { session: 's' } }
    const { status, headers, logged } = await answer(() => reply.ok(1, options))
    expect(status).to.equal(500)
    expect(headers).not.to.have.any.keys('x-ok', 'x-bad', 'b', 'set-cookie')
    expect(logged[0].err.message).to.include('x-bad')
  })

  it('can send one reply value many times', async () => {
    const shared = reply.ok({ a: 1 }, { cookies: { a: '1' } })
    const app = mounted(get.handler(() => shared))
    for (let round = 0; round < 2; round++) await app.get('/').expect('set-cookie', 'a=1; Path=/')
  })

  it('leaves alone a handler that answers through res, now or later', async () => {
    const handlers = [
      ({ res }) => void res.status(202).send('own'),
      ({ res }) => (res.status(202).send('own'), reply.ok('ignored')),
      ({ res }) => (setImmediate(() => res.status(202).send('own')), res),
    ]
    for (const handler of handlers) {
      const { status, text, logged } = await answer(handler, get.returns(number().required()))
      expect([status, text, logged]).to.eql([202, 'own', []])
    }
  })
})

describe('.returns()', () => {
  const User = object({ id: number().required() })
  const row = { id: 1, secret: 'x' }

  it('takes a bare value as the first declared success', async () => {
    const { status, body } = await answer(
      () => row,
      get.returns(409).returns(304).returns(201, User).returns(202),
    )
    expect([status, body]).to.eql([201, { id: 1 }])
  })

  it('strips an error body, and does so under exact too', async () => {
    const builder = get.returns(User, { exact: true }).returns(409, User)
    expect((await answer(() => row, builder)).body).to.eql({ id: 1 })
    expect((await answer(() => reply.conflict(row), builder)).body).to.eql({ id: 1 })
  })

  const broken = {
    'an undeclared status': [() => reply.created(row), 'Status 201 is not declared'],
    'a wrong body': [() => ({ id: 'x' }), 'id'],
    'no body for JSON': [() => reply.ok(), 'declared with a JSON body'],
    'text for JSON': [() => reply.text('secret'), 'declared with a JSON body'],
    'JSON for a problem': [() => reply.notFound(row), 'declared with a problem'],
    'a body for none': [() => reply.accepted(row), 'declared with no body'],
  }
  for (const [name, [handler, cause]] of Object.entries(broken)) {
    it(`answers ${name} with a 500, and logs why`, async () => {
      const builder = get.returns(User).returns(202).returns(404)
      const { status, text, logged } = await answer(handler, builder)
      expect([status, text.includes('secret')]).to.eql([500, false])
      expect(logged[0].err.message).to.include(cause)
    })
  }

  it('never sends an absent body as JSON', async () => {
    const { status, logged } = await answer(() => undefined, get.returns(array(User)))
    expect(status).to.equal(500)
    expect(logged[0].err.message).to.include('declare .returns(204)')
  })

  it("takes a body of a problem's shape for a declared problem", async () => {
    const problem = { type: '/upstream', title: 'Gone', status: 410 }
    const { body, type } = await answer(() => reply.notFound(problem), get.returns(404))
    expect([type, body]).to.eql(['application/problem+json', { ...problem, status: 404 }])
  })

  it('sends no body where none is declared, whatever a handler returns', async () => {
    expect((await answer(() => row, get.returns(202))).text).not.to.include('secret')
  })

  it('checks declared headers in any letter case, and passes others', async () => {
    const headers = { Location: string().required(), 'X-N': number().default(1), Expires: date() }
    const builder = get.returns(201, User, { headers })
    const given = { location: '/1', 'x-other': 'y', expires: new Date(0) }
    expect(
      (await answer(() => reply.created(row, { headers: given }), builder)).headers,
    ).to.include({
      location: '/1',
      'x-n': '1',
      'x-other': 'y',
      expires: 'Thu, 01 Jan 1970 00:00:00 GMT',
    })
    const { status, logged } = await answer(() => reply.created(row), builder)
    expect(status).to.equal(500)
    expect(logged[0].err.message).to.match(/headers.*Location/)
  })
})

describe('what is thrown', () => {
  const throwing = (error) => answer(() => Promise.reject(error), get.returns(204))

  it('answers HttpError and http-errors with their problem, declared or not', async () => {
    const headers = { 'retry-after': '5' }
    const errors = [new HttpError(429, 'Wait', { headers }), createError(429, 'Wait', { headers })]
    for (const error of errors) {
      const { status, body, headers, logged } = await throwing(error)
      expect([status, body.detail, headers['retry-after'], logged]).to.eql([429, 'Wait', '5', []])
    }
  })

  it('hides the message of a 5xx from http-errors', async () => {
    const { status, text, logged } = await throwing(createError(503, 'secret'))
    expect([status, text.includes('secret'), logged.length]).to.eql([503, false, 1])
  })

  const hostile = new Proxy({}, { get: () => expect.fail('secret') })
  const others = {
    'an Error': new Error('secret'),
    "another server's status": Object.assign(new Error('secret'), { status: 401 }),
    'a string': 'secret',
    null: null,
    undefined: undefined,
  }
  for (const [name, error] of Object.entries(others)) {
    it(`logs ${name} once with its route, and reveals nothing`, async () => {
      const { status, body, logged } = await throwing(error)
      expect([status, body]).to.eql([
        500,
        { type: 'about:blank', title: 'Internal Server Error', status: 500 },
      ])
      expect(logged).to.have.length(1)
      expect(logged[0]).to.include({ level: 'error', route: 'GET /', err: error })
    })
  }

  it('survives a value that cannot be read', async () => {
    expect((await throwing(hostile)).status).to.equal(500)
  })

  it('says what to do with a thrown reply', async () => {
    const { status, logged } = await throwing(reply.notFound())
    expect([status, logged[0].err.message]).to.eql([
      500,
      'A reply was thrown. Return it, or throw an HttpError.',
    ])
  })

  it('drops what was set on res for the body that never came', async () => {
    const failing = (caching) =>
      answer(({ res }) => {
        res.set({ 'content-encoding': 'gzip', etag: '"1"', 'cache-control': caching, 'x-id': '1' })
        throw new Error('x')
      })
    const { headers } = await failing('public, max-age=999')
    expect(headers)
      .to.include({ 'x-id': '1' })
      .and.not.have.any.keys('content-encoding', 'etag', 'cache-control')
    expect((await failing('no-store')).headers['cache-control']).to.equal('no-store')
  })

  for (const forward of [false, true]) {
    it(`cuts the connection when a stream is piped to res, with forward: ${forward}`, async () => {
      const built = get.handler(async ({ res }) => {
        await new Promise(setImmediate)
        const source = new Readable({ read() {} })
        source.push('half')
        source.pipe(res)
        throw new Error('late')
      })
      const app = mounted(router(built).errors({ forward }))
      expect((await app.get('/').catch((error) => error)).code).to.equal('ECONNRESET')
      expect(app.logged).to.have.length(1)
    })
  }

  it('cuts the connection when the reply has begun', async () => {
    const app = mounted(
      get.handler(({ res }) => {
        res.write('half')
        throw new Error('late')
      }),
    )
    const outcome = await app.get('/').catch((error) => error)
    expect(outcome.code).to.equal('ECONNRESET')
    expect(app.logged).to.have.length(1)
  })
})
