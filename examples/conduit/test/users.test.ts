import assert from 'node:assert/strict'
import sql from 'sql-template-tag'
import { one } from '../src/database/database.js'
import { clientWith, db, guest, newUser, signUp } from './support/app.js'
import { assertError, assertReply, BLANK, INVALID } from './support/replies.js'

const ada = newUser('ada')
const register = (fields: object = {}) =>
  guest.post('/api/users', { body: { user: { ...ada, ...fields } } })
const logIn = (fields: object = {}) =>
  guest.post('/api/users/login', { body: { user: { ...ada, ...fields } } })

const shown = { username: 'ada', email: 'ada@example.com', bio: null, image: null }

const refusals: [field: string, value: unknown, message: string][] = [
  ...['username', 'email', 'password'].flatMap((field) =>
    ['', null, ' '.repeat(8)].map((value): [string, unknown, string] => [field, value, BLANK]),
  ),
  ['username', ['ada'], INVALID],
  ['username', 'a\0', INVALID],
  ['username', 'a'.repeat(101), INVALID],
  ['email', 'ada', INVALID],
  ['password', '7 chars', INVALID],
  ['password', 'a'.repeat(257), INVALID],
]

describe('POST /users', () => {
  it('gives the user, with a token that works', async () => {
    const res = await register()
    assert.equal(res.status, 201)
    const user = { ...shown, token: res.body.user.token }
    assertReply(res, 201, { user })
    assertReply(await clientWith(`Token ${user.token}`).get('/api/user'), 200, { user })
  })

  it('stores a hash, not the password', async () => {
    await register()
    const { row } = await one<{ row: string }>(db, sql`select users::text as row from users`)
    assert.match(row, /scrypt:/)
    assert.ok(!row.includes(ada.password))
  })

  for (const length of [8, 64]) {
    it(`accepts a password of ${length} characters`, async () => {
      const password = 'p'.repeat(length)
      assert.equal((await register({ password })).status, 201)
      assert.equal((await logIn({ password })).status, 200)
    })
  }

  it('refuses each bad field under its own name', async () => {
    for (const [field, value, message] of refusals) {
      assertError(await register({ [field]: value }), 422, field, message)
    }
  })

  it('reports all absent fields at once', async () => {
    const res = await register({ username: undefined, email: undefined, password: undefined })
    assertReply(res, 422, { errors: { username: [BLANK], email: [BLANK], password: [BLANK] } })
  })

  it('refuses a taken username, and a taken email in any letter case', async () => {
    await register()
    const taken = 'has already been taken'
    assertError(await register({ email: 'new@example.com' }), 409, 'username', taken)
    assertError(await register({ username: 'new', email: 'ADA@example.com' }), 409, 'email', taken)
  })

  it('gives one 201 and nineteen 409s to twenty registrations of one name at once', async () => {
    const all = await Promise.all(
      Array.from({ length: 20 }, (_, index) => register({ email: `${index}@example.com` })),
    )
    const refused = all.filter(({ status }) => status !== 201)
    assert.equal(refused.length, 19)
    for (const res of refused) assertError(res, 409, 'username', 'has already been taken')
  })
})

describe('POST /users/login', () => {
  beforeEach(() => register())

  it('gives the user, whatever the letter case of the email', async () => {
    const res = await logIn({ email: 'Ada@Example.com' })
    assert.equal(res.status, 200)
    const user = { ...shown, token: res.body.user.token }
    assertReply(res, 200, { user })
    assertReply(await clientWith(`Token ${user.token}`).get('/api/user'), 200, { user })
  })

  it('answers a wrong password and an unknown email alike', async () => {
    assertError(await logIn({ password: 'wrong' }), 401, 'credentials', 'invalid')
    assertError(await logIn({ email: 'new@example.com' }), 401, 'credentials', 'invalid')
  })

  it('refuses blank fields', async () => {
    assertError(await logIn({ email: '' }), 422, 'email', BLANK)
    assertError(await logIn({ password: '' }), 422, 'password', BLANK)
  })
})

describe('PUT /user', () => {
  async function signUpToChange() {
    const client = await signUp('ada')
    const res = await client.get('/api/user')
    assert.equal(res.status, 200)
    const change = (user: object) => client.put('/api/user', { body: { user } })
    return { client, change, user: res.body.user }
  }

  it('changes the given fields and keeps the others', async () => {
    const { client, change, user } = await signUpToChange()
    const fields = { bio: 'Hi', image: '/a.png', username: 'new', email: 'new@example.com' }
    for (const [field, value] of Object.entries(fields)) {
      Object.assign(user, { [field]: value })
      assertReply(await change({ [field]: value }), 200, { user })
    }
    assertReply(await client.get('/api/user'), 200, { user })
    assert.equal((await logIn({ email: fields.email })).status, 200)
  })

  it('changes the password', async () => {
    const { change } = await signUpToChange()
    await change({ password: 'battery staple' })
    assert.equal((await logIn()).status, 401)
    assert.equal((await logIn({ password: 'battery staple' })).status, 200)
  })

  it('clears bio and image with "" or null', async () => {
    const { change, user } = await signUpToChange()
    for (const empty of ['', null]) {
      await change({ bio: 'Hi', image: '/a.png' })
      assertReply(await change({ bio: empty, image: empty }), 200, { user })
    }
  })

  it('ignores the id and the hash, which no request may set', async () => {
    const { change, user } = await signUpToChange()
    assertReply(await change({ id: 'other', passwordHash: 'other' }), 200, { user })
    assert.equal((await logIn()).status, 200)
  })

  it('refuses each bad field under its own name', async () => {
    const { change } = await signUpToChange()
    for (const [field, value, message] of refusals) {
      assertError(await change({ [field]: value }), 422, field, message)
    }
    assertError(await change({ bio: {} }), 422, 'bio', INVALID)
  })

  it("refuses another's username or email, and accepts one's own", async () => {
    const { change, user } = await signUpToChange()
    await signUp('bob')
    assertError(await change({ username: 'bob' }), 409, 'username', 'has already been taken')
    assertError(await change({ email: 'bob@example.com' }), 409, 'email', 'has already been taken')
    assertReply(await change(ada), 200, { user })
  })
})
