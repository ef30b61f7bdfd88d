import { expect } from 'chai'
import { number, string } from 'yup'
import { Bearer, Cookies, route } from 'yupera'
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
