import assert from 'node:assert/strict'
import { randomUUID } from 'node:crypto'
import { readdir } from 'node:fs/promises'
import { draft, newUser } from './support/app.js'
import { start, stopAll, type Conduit } from './support/process.js'
import { assertError, assertReply } from './support/replies.js'
import { createStorage, DATABASE_URL, type Storage } from './support/storage.js'

describe('Conduit as a process', function () {
  this.timeout(180_000)

  let storage: Storage
  beforeEach(async () => {
    storage = await createStorage()
  })
  afterEach(() => stopAll().then(storage.remove))

  async function register({ client }: Conduit, username: string) {
    const res = await client.post('/api/users', { body: { user: newUser(username) } })
    assert.equal(res.status, 201)
    return { user: res.body.user, headers: { authorization: `Token ${res.body.user.token}` } }
  }

  for (const [signal, code] of [
    ['SIGTERM', 0],
    ['SIGKILL', null],
  ] as const) {
    it(`keeps its data and its tokens over a restart by ${signal}`, async () => {
      const first = await start(storage.settings)
      const { user, headers } = await register(first, 'ada')
      const made = await first.client.post('/api/articles', { headers, body: { article: draft } })
      assert.equal(made.status, 201)
      assert.equal(await first.stop(signal), code)

      const { client } = await start(storage.settings)
      const params = { slug: made.body.article.slug }
      assertReply(await client.get('/api/articles/:slug', { params }), 200, made.body)
      assertReply(await client.get('/api/user', { headers }), 200, { user })
      const login = await client.post('/api/users/login', { body: { user: newUser('ada') } })
      assert.equal(login.status, 200)
    })
  }

  it('signs with JWT_SECRET, so that a new one ends every session', async () => {
    const first = await start({ ...storage.settings, JWT_SECRET: randomUUID() })
    const { headers } = await register(first, 'ada')
    await first.stop()
    const { client } = await start({ ...storage.settings, JWT_SECRET: randomUUID() })
    assertError(await client.get('/api/user', { headers }), 401, 'token', 'is invalid')
  })

  it('refuses a short JWT_SECRET, and prints no secret', async () => {
    const failed = start({ ...storage.settings, JWT_SECRET: 'hunter2' })
    await assert.rejects(failed, /Exit code 1.*JWT_SECRET must be at least 32 characters/s)
    await assert.rejects(failed, ({ message }: Error) => !message.includes('hunter2'))
  })

  if (DATABASE_URL) {
    it('serves one user from two processes that start together on an empty database', async () => {
      const [one, other] = await Promise.all([start(storage.settings), start(storage.settings)])
      const { user, headers } = await register(one, 'ada')
      assertReply(await other.client.get('/api/user', { headers }), 200, { user })

      await other.client.put('/api/user', { headers, body: { user: { bio: 'Hi' } } })
      const changed = { user: { ...user, bio: 'Hi' } }
      assertReply(await one.client.get('/api/user', { headers }), 200, changed)
    })

    it('gives one name to one of twenty registrations, over two processes', async () => {
      const [one, other] = await Promise.all([start(storage.settings), start(storage.settings)])
      const all = await Promise.all(
        Array.from({ length: 20 }, (_, index) =>
          (index % 2 ? one : other).client.post('/api/users', {
            body: { user: { ...newUser(`ada${index}`), username: 'ada' } },
          }),
        ),
      )
      assert.deepEqual(all.map(({ status }) => status).sort(), [201, ...Array(19).fill(409)])
    })
  } else {
    it('keeps a second process out of its folder, and frees it on shutdown', async () => {
      const first = await start(storage.settings)
      await assert.rejects(start(storage.settings), /To run several, set DATABASE_URL/)
      await register(first, 'ada')
      await first.stop()
      assert.deepEqual(await readdir(storage.settings.DATA_DIR), ['postgres'])
    })
  }
})
