import { PGlite } from '@electric-sql/pglite'
import { expect } from 'chai'
import { checkApi } from 'yupera/check'
import { TABLES, tasksApp, TOKEN } from './tasks-app.js'

const FAULTS = [
  ['NUL', 'POST /tasks', 'server-error'],
  ['large integer', 'GET /tasks', 'server-error'],
  ['null column', 'POST /tasks', 'server-error'],
  ['empty list', 'POST /tasks/complete', 'server-error'],
  ['empty PATCH', 'PATCH /tasks/:id', 'server-error'],
  ['soft delete', 'DELETE /tasks/:id', 'deleted'],
  ['open guard', 'GET /tags', 'security'],
  ['duplicate', 'POST /tags', 'server-error'],
  ['RegExp', 'GET /tasks', 'server-error'],
  ['res.json', 'GET /tasks/:id', 'reply'],
  ['missing case', 'GET /tasks/:id/deadline', 'server-error'],
  ['no answer', 'POST /tasks/complete', 'timeout'],
]

describe('checkApi, on an API with a database', function () {
  this.timeout(120_000)
  const headers = { authorization: `Bearer ${TOKEN}` }
  let db
  before(async () => (db = await PGlite.create()))
  beforeEach(() => db.exec(TABLES))
  after(() => db.close())

  // `DEFAULTS=1` checks all routes with default options each time, which takes some minutes.
  const optionsFor = (routes?: string[], timeout?: number) =>
    process.env.DEFAULTS ? { headers } : { headers, routes, timeout, runs: 0, seed: 1 }

  it('reaches every route, and finds nothing if it has no fault', async () => {
    expect((await checkApi(tasksApp(db), optionsFor())).untested).to.deep.equal([])
  })

  for (const [fault, route, check] of FAULTS) {
    it(`finds the fault "${fault}"`, async () => {
      const others = route.startsWith('POST') ? [] : ['POST /tasks']
      if (check === 'deleted') others.push('GET /tasks/:id')
      const options = optionsFor([route, ...others], check === 'timeout' ? 500 : undefined)
      const { failures = [] } = await checkApi(tasksApp(db, fault), options).catch((error) => error)
      expect(failures.map((one) => `${one.route} ${one.check}`)).to.include(`${route} ${check}`)
    })
  }
})
