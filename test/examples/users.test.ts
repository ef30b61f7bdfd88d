import { expect } from 'chai'
import { api as divide } from '../../examples/divide.js'
import { api, pool } from '../../examples/users.js'
import { mounted } from '../support/mounted.js'

describe('the users example', () => {
  const app = mounted(api)
  const rows = [...pool.rows]
  afterEach(() => {
    pool.rows.splice(0, Infinity, ...rows)
    expect(pool.open, 'connections not released').to.equal(0)
  })
  const create = (token, body) => app.post('/users').auth(token, { type: 'bearer' }).send(body)

  it('finds a user, and never shows a token', async () => {
    await app.get('/users').expect(200, [{ id: 1, name: 'admin', role: 'admin' }])
    await app.get('/users/2').expect(404)
    await app.get('/users/x').expect(400)
  })

  it('lets only an admin add a user', async () => {
    pool.rows.push({ id: 2, name: 'member', role: 'member', token: 'member-token' })
    await create('unknown', { name: 'x' }).expect(401)
    await create('member-token', { name: 'x' }).expect(403)
    await create('ada-token', { name: ' ' }).expect(400)
    await create('ada-token', { name: 'x', token: 'own' })
      .expect(201)
      .expect('location', '/users/3')
    expect(pool.rows[2]).to.eql({ id: 3, name: 'x', role: 'member' })
  })
})

describe('the divide example', () => {
  const cases = {
    '3&divisor=4': 200,
    '3&divisor=four': 400,
    '3&divisor=0': 400,
    '1e308&divisor=0.1': 422,
  }
  for (const [query, status] of Object.entries(cases)) {
    it(`answers dividend=${query} with ${status}`, async () => {
      await mounted(divide).get(`/divide?dividend=${query}`).expect(status)
    })
  }
})
