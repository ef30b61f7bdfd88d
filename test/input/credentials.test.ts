import { expect } from 'chai'
import { number, string } from 'yup'
import { Bearer, Cookies, HttpError, reply, route, router, step } from 'yupera'
import { mounted } from '../support/mounted.js'

describe('Bearer()', () => {
  const cases = [
    [{}, 'Bearer abc.d-e', 'abc.d-e'],
    [{}, 'bearer   abc', 'abc'],
    [{}, undefined, 401],
    [{}, 'Bearer', 401],
    [{}, 'Bearer a b', 401],
    [{}, 'Basic abc', 401],
    [{ optional: true }, undefined, null],
    [{ optional: true }, 'Bearer abc', 'abc'],
    [{ optional: true }, 'Basic abc', 401],
    [{ schemes: ['Bearer', 'Token'] }, 'Token abc', 'abc'],
  ]
  for (const [options, header, outcome] of cases) {
    it(`with ${JSON.stringify(options)} gives ${outcome} for ${header}`, async () => {
      const built = route.get('/').use(Bearer(options))
      const sent = mounted(built.handler(({ token }) => [token])).get('/')
      if (header) sent.set('authorization', header)
      if (outcome === 401) await sent.expect(401).expect('www-authenticate', 'Bearer')
      else await sent.expect(200, [outcome])
    })
  }

  it('declares a scheme that tools can send, and that it then takes', () => {
    const schemeOf = (...schemes) => {
      const built = route.get('/').use(Bearer({ schemes }))
      return router(built.handler(() => 1)).routes[0].security[0].scheme
    }
    expect(schemeOf('Token', 'Bearer')).to.eql({ type: 'http', scheme: 'bearer' })
    expect(schemeOf('Token')).to.eql({
      type: 'apiKey',
      in: 'header',
      name: 'Authorization',
      description: 'Send "Token <token>".',
    })
  })

  it('says by a code whether the header is missing or malformed', async () => {
    const app = mounted(
      route
        .get('/')
        .use(Bearer())
        .handler(() => 1),
    )
    const replies = [await app.get('/'), await app.get('/').set('authorization', 'x')]
    expect(replies.map(({ body }) => body.errors[0].code)).to.eql(['required', 'scheme'])
  })

  it('puts its challenge on a later 401 that has none', async () => {
    const own = { headers: { 'WWW-Authenticate': 'Bearer error="invalid_token"' } }
    const challenge = async (verify) => {
      const built = route.get('/').use(step.use(Bearer()).run(verify))
      const sent = mounted(built.handler(() => 1)).get('/')
      return (await sent.auth('t', { type: 'bearer' })).headers['www-authenticate']
    }
    expect(await challenge(() => reply.unauthorized())).to.equal('Bearer')
    expect(await challenge(() => Promise.reject(new HttpError(401)))).to.equal('Bearer')
    expect(await challenge(() => reply.unauthorized('', own))).to.include('invalid_token')
    expect(await challenge(() => reply.forbidden())).to.equal(undefined)
  })
})

describe('Cookies()', () => {
  const built = route.get('/').use(Cookies({ session: string().required(), n: number() }))
  const app = mounted(built.handler(({ cookies }) => cookies))

  it('decodes the declared cookies, and drops the others', async () => {
    await app.get('/').set('cookie', 'a=%; session=a%20b; n=5').expect({ session: 'a b', n: 5 })
  })

  it('names a missing cookie', async () => {
    const { body } = await app.get('/').expect(400)
    expect(body.errors[0]).to.include({ in: 'cookie', pointer: '#/session' })
  })
})
