import assert from 'node:assert/strict'
import sql from 'sql-template-tag'
import { number } from 'yup'
import { reply, route } from 'yupera'
import { testClient } from 'yupera/testing'
import { migrate } from '../src/database/migrate.js'
import { MIGRATIONS } from '../src/database/migrations.js'
import { transaction } from '../src/services.js'
import { insertUser } from '../src/store/users.js'
import { db, newUser, testApp } from './support/app.js'
import { DATABASE_URL } from './support/storage.js'

describe('the transaction step', () => {
  const writing = route
    .returns({ count: number().required() })
    .returns(409)
    .use(transaction)
    .use(async ({ db }) => void (await insertUser(db, { ...newUser('ada'), passwordHash: '' })))

  const client = testClient(
    testApp.logger(false).add(
      writing.post('/succeed').handler(() => ({ count: 1 })),
      writing.post('/refuse').handler(() => reply.conflict()),
      writing.post('/throw').handler(() => Promise.reject(new Error('Broken'))),
      writing.post('/break-schema').handler(() => ({ count: NaN })),
    ),
  )

  for (const [path, status, rows] of [
    ['/succeed', 200, 1],
    ['/refuse', 409, 0],
    ['/throw', 500, 0],
    ['/break-schema', 500, 0],
  ] as const) {
    it(`${rows ? 'commits' : 'rolls back'} on ${path}`, async () => {
      assert.equal((await client.post(path)).status, status)
      assert.equal((await db.rows(sql`select from users`)).length, rows)
    })
  }
})

describe('migrations', () => {
  const version = MIGRATIONS.length + 1
  const added = { version, statements: [sql`create table added ()`] }
  const state = () =>
    db.rows(sql`select max(version), to_regclass('added')::text as added from migrations`)

  afterEach(async () => {
    await db.rows(sql`drop table if exists added`)
    await db.rows(sql`delete from migrations where version = ${version}`)
  })

  it('apply a new one once, when several start together', async () => {
    await Promise.all([1, 2, 3, 4].map(() => migrate(db, [...MIGRATIONS, added])))
    assert.deepEqual(await state(), [{ max: version, added: 'added' }])
  })

  it('leave nothing behind when one fails', async () => {
    const broken = { version: version + 1, statements: [sql`select 1 / 0`] }
    await assert.rejects(migrate(db, [...MIGRATIONS, added, broken]), /division by zero/)
    assert.deepEqual(await state(), [{ max: version - 1, added: null }])
  })
})

if (DATABASE_URL) {
  describe('the pool', () => {
    it('outlives a connection that is cut during a transaction', async () => {
      const cut = db.transaction((tx) =>
        tx.rows(sql`select pg_terminate_backend(pg_backend_pid())`),
      )
      await assert.rejects(cut, /terminat/)
      assert.deepEqual(await db.rows(sql`select true as up`), [{ up: true }])
    })
  })
}
