import assert from 'node:assert/strict'
import sql from 'sql-template-tag'
import { testClient } from 'yupera/testing'
import { app } from '../../src/app.js'
import { createPasswords } from '../../src/auth/passwords.js'
import { openResources } from '../../src/resources.js'
import { service } from '../../src/services.js'
import { createStorage } from './storage.js'

const storage = await createStorage()
export const { db, tokens } = await openResources(storage.settings)

afterEach(() => db.rows(sql`delete from users`))
after(() => db.close().then(storage.remove))

/** The real app, on this run's own database and with hashes that cost nothing. */
export const testApp = app
  .override(service('db'), () => db)
  .override(service('tokens'), () => tokens)
  .override(service('passwords'), () => createPasswords({ N: 16, r: 8, p: 1 }))

export const guest = testClient(testApp)

export const clientWith = (authorization: string) =>
  testClient(testApp, { headers: { authorization } })

export type Member = ReturnType<typeof clientWith>

export const newUser = (username: string) => ({
  username,
  email: `${username}@example.com`,
  password: 'correct horse',
})

export const profileOf = (username: string, following = false) => ({
  username,
  bio: null,
  image: null,
  following,
})

export async function signUp(username: string): Promise<Member> {
  const res = await guest.post('/api/users', { body: { user: newUser(username) } })
  assert.equal(res.status, 201)
  return clientWith(`Token ${res.body.user.token}`)
}

export const draft = { title: 'A title', description: 'In short', body: 'At length' }

export async function publish(author: Member, fields: { title?: string; tagList?: string[] } = {}) {
  const res = await author.post('/api/articles', { body: { article: { ...draft, ...fields } } })
  assert.equal(res.status, 201)
  return res.body.article
}
