import { expect } from 'chai'
import { Body, Cookies, Headers, Params, Query } from 'yupera'
import { readerOf } from '../../../src/schema/codec.js'
import { JsonPart } from '../../../src/schema/contract.js'
import { echoing, LIBRARIES, pointersOf } from '../../support/libraries.js'

for (const [library, schemas] of Object.entries(LIBRARIES)) {
  describe(`input checked by ${library}`, () => {
    const post = (schema, body) => echoing(Body(schema)).post('/').type('json').send(body)
    const search = (query) => echoing(Query(schemas.search)).post(`/?${query}`)

    for (const [query, expected] of [
      ['', {}],
      ['page=', {}],
      ['page=2&on=Off&q=5&other=1', { page: 2, on: false, q: '5' }],
      ['q=', { q: '' }],
      ['tag=a,b', { tag: ['a,b'] }],
      ['tag=1&tag=2', { tag: ['1', '2'] }],
      ['tag[1]=b&tag[0]=a', { tag: ['a', 'b'] }],
      ['ids=1,2&ids=3', { ids: [1, 2, 3] }],
      ['size=all', { size: 'all' }],
      ['size=5', { size: 5 }],
      ['filter[age]=3', { filter: { age: 3 } }],
    ]) {
      it(`reads the query "${query}"`, async () => {
        expect((await search(query)).body).to.deep.equal({ page: 1, ...expected })
      })
    }

    for (const page of ['0', '0x10', '1.5', 'Infinity', '9007199254740993', '1&page=2']) {
      it(`refuses page=${page}`, async () => {
        expect(pointersOf(await search(`page=${page}`))).to.deep.equal(['#/page'])
      })
    }

    it('converts parameters, cookies, and headers in any case', async () => {
      const params = await echoing(Params(schemas.id), '/:id').post('/7')
      const cookies = await echoing(Cookies(schemas.strict)).post('/').set('Cookie', 'a=b; id=7')
      const headers = await echoing(Headers(schemas.header)).post('/').set('x-COUNT', '7')
      expect([params.body, cookies.body, headers.body]).to.deep.equal([
        { id: 7 },
        { id: 7 },
        { 'X-Count': 7 },
      ])
    })

    it('unwraps JSON parts, with no promise', () => {
      const read = readerOf(schemas.search, 'form')
      const value = { page: '2', filter: new JsonPart({ age: 3, x: 1 }), ids: new JsonPart([1]) }
      expect(read(value)).to.deep.equal({ page: 2, filter: { age: 3 }, ids: [1] })
    })

    it('drops unknown keys, unless the schema keeps or rejects them', async () => {
      const body = { id: 1, team: { name: 'a', admin: true }, admin: true }
      expect((await post(schemas.user, body)).body).to.deep.equal({ id: 1, team: { name: 'a' } })
      expect((await post(schemas.loose, body)).body).to.deep.equal(body)
      expect(pointersOf(await post(schemas.strict, { id: 1, admin: true }))).to.deep.equal([
        '#/admin',
      ])
    })

    it('treats prototype-named keys like any other', async () => {
      const body = '{"id":1,"constructor":{"prototype":{"x":1}},"__proto__":{"x":1}}'
      expect((await post(schemas.user, body)).body).to.deep.equal({ id: 1 })
      expect((await post(schemas.inherited, body)).body).to.deep.equal({ id: 1 })
      expect(readerOf(schemas.loose, 'json')(JSON.parse(body)).x).to.equal(undefined)
    })

    it('refuses a request with no body', async () => {
      expect((await echoing(Body(schemas.user)).post('/')).status).to.equal(400)
    })

    it('points at each field exactly, with a code', async () => {
      const refused = await post(schemas.odd, { 'a/b.c': [{ qty: 1 }, { qty: 'x' }, {}] })
      expect(pointersOf(refused)).to.deep.equal(['#/a~1b.c/1/qty', '#/a~1b.c/2/qty'])
      for (const { code } of refused.body.errors) expect(code).to.match(/^(?!invalid$)\w/)
    })

    it('never echoes a value', async () => {
      const value = 'hunter"2'
      const refused = await post(schemas.login, {
        password: value,
        pin: value,
        kind: value,
        email: value,
      })
      expect(pointersOf(refused)).to.deep.equal(['#/email', '#/kind', '#/password', '#/pin'])
      expect(refused.text).not.to.include('hunter')
    })

    it('reports at most 100 errors', async () => {
      const { body } = await post(schemas.odd, { 'a/b.c': Array(500).fill(1) })
      expect(body.errors).to.have.length(100)
    })

    it('refuses a body of nothing but faults', async function () {
      this.timeout(30_000)
      const { status, body } = await post(schemas.odd, { 'a/b.c': Array(200_000).fill(1) })
      expect([status, body.errors?.[0].pointer]).to.deep.equal([400, '#/a~1b.c/0'])
    })

    if (!schemas.dated) return
    it('reads dates as ISO 8601', async () => {
      const expected = { at: '2024-05-01T08:00:00.000Z' }
      const query = await echoing(Query(schemas.dated)).post('/?at=2024-05-01T10:00:00+02:00')
      expect(query.body).to.deep.equal(expected)
      expect((await post(schemas.dated, { at: '2024-05-01T08:00' })).body).to.deep.equal(expected)
      expect((await post(schemas.dated, { at: 'never' })).status).to.equal(400)
    })
  })
}
