import assert from 'node:assert/strict'
import { randomUUID } from 'node:crypto'
import { decodeJwt, UnsecuredJWT } from 'jose'
import { createPasswords } from '../src/auth/passwords.js'
import { createTokens } from '../src/auth/tokens.js'
import { sharedSecret } from '../src/store/secrets.js'
import { clientWith, db, draft, guest, newUser, tokens } from './support/app.js'
import { assertError, INVALID } from './support/replies.js'

async function register(): Promise<string> {
  const res = await guest.post('/api/users', { body: { user: newUser('ada') } })
  assert.equal(res.status, 201)
  return res.body.user.token
}

describe('authentication', () => {
  it('comes before all other checks, on every route that needs it', async () => {
    const params = { slug: 'none', username: 'none', id: 1 }
    const article = { ...draft, title: '' }
    const all = await Promise.all([
      guest.get('/api/user'),
      guest.put('/api/user', { body: { user: { email: '' } } }),
      guest.post('/api/profiles/:username/follow', { params }),
      guest.delete('/api/profiles/:username/follow', { params }),
      guest.get('/api/articles/feed', { query: { limit: -1 } }),
      guest.post('/api/articles', { body: { article } }),
      guest.put('/api/articles/:slug', { params, body: { article } }),
      guest.delete('/api/articles/:slug', { params }),
      guest.post('/api/articles/:slug/favorite', { params }),
      guest.delete('/api/articles/:slug/favorite', { params }),
      guest.post('/api/articles/:slug/comments', { params, body: { comment: { body: '' } } }),
      guest.delete('/api/articles/:slug/comments/:id(int)', { params }),
    ])
    for (const res of all) assertError(res, 401, 'token', 'is missing')
  })

  it('takes a token after Token or Bearer, and no other word', async () => {
    const token = await register()
    assert.equal((await clientWith(`Token ${token}`).get('/api/user')).status, 200)
    assert.equal((await clientWith(`Bearer ${token}`).get('/api/user')).status, 200)
    assertError(await clientWith(`Basic ${token}`).get('/api/user'), 401, 'token', 'is missing')
  })

  const badTokens: Record<string, (id: string) => string | Promise<string>> = {
    'is malformed': () => 'nonsense',
    'is unsigned': (id) => new UnsecuredJWT().setSubject(id).encode(),
    'has another key': (id) => createTokens(randomUUID()).sign(id),
    'has expired': async (id) => createTokens(await sharedSecret(db, 'jwt'), '-1s').sign(id),
    'names no user': () => tokens.sign(randomUUID()),
  }
  for (const [fault, tokenFor] of Object.entries(badTokens)) {
    it(`refuses a token that ${fault}, also where none is needed`, async () => {
      const { sub } = decodeJwt(await register())
      assert.ok(sub)
      const client = clientWith(`Token ${await tokenFor(sub)}`)
      assertError(await client.get('/api/user'), 401, 'token', INVALID)
      assertError(await client.get('/api/articles'), 401, 'token', INVALID)
    })
  }
})

describe('passwords', () => {
  const passwords = createPasswords({ N: 16, r: 8, p: 1 })

  it('get a salt each', async () => {
    assert.notEqual(await passwords.hash('same'), await passwords.hash('same'))
  })

  it('still match when the cost has risen', async () => {
    assert.ok(await createPasswords().matches('secret', await passwords.hash('secret')))
  })

  it('match however an accent was typed', async () => {
    assert.ok(await passwords.matches('cafe\u0301', await passwords.hash('caf\u00e9')))
  })
})
