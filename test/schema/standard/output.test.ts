import { expect } from 'chai'
import { reply, route, router } from 'yupera'
import { writerOf } from '../../../src/schema/codec.js'
import { LIBRARIES, replyOf, serving } from '../../support/libraries.js'

const secret = 'hunter2'

class Row {
  #id = 1
  hash = secret
  get id() {
    return this.#id
  }
  toJSON() {
    return { id: this.#id, shown: true }
  }
}

function frozen(value) {
  if (typeof value === 'object') Object.values(value).forEach(frozen)
  return Object.freeze(value)
}

const cycle = { id: 1, kids: [] }
cycle.kids.push(cycle)

for (const [library, schemas] of Object.entries(LIBRARIES)) {
  describe(`replies checked by ${library}`, () => {
    for (const [what, name, value, sent] of [
      [
        'nested objects',
        'user',
        { id: 1, secret, team: { name: 'a', secret } },
        { id: 1, team: { name: 'a' } },
      ],
      ['a field that is undefined', 'user', { id: 1, team: undefined }, { id: 1 }],
      ['a strict object', 'strict', { id: 1, secret }, { id: 1 }],
      ['a record', 'record', { a: { id: 1, secret } }, { a: { id: 1 } }],
      [
        'a tree',
        'tree',
        { id: 1, kids: [{ id: 2, secret, kids: [new Row()] }] },
        { id: 1, kids: [{ id: 2, kids: [{ id: 1 }] }] },
      ],
      ['a union, by its literal', 'union', { role: 'user', id: 1, secret }, { id: 1 }],
      ['a union, by its bounds', 'union', { id: 99, secret }, { id: 99 }],
      [
        'the member that declares a secret',
        'union',
        { role: 'admin', secret, x: 1 },
        { role: 'admin', secret },
      ],
      ['an intersection', 'both', { id: 1, name: 'a', secret }, { id: 1, name: 'a' }],
      ['a class instance', 'user', new Row(), { id: 1 }],
      ['a loose object', 'loose', { id: 1, more: { a: [1] } }, { id: 1, more: { a: [1] } }],
      ['a class instance in a loose object', 'loose', new Row(), { id: 1, shown: true }],
      ['defaults', 'search', {}, { page: 1 }],
    ]) {
      it(`sends what is declared for ${what}, and leaves the value alone`, async () => {
        expect(await replyOf(schemas[name], frozen(value))).to.deep.equal({
          status: 200,
          body: sent,
          error: undefined,
        })
      })
    }

    for (const [what, name, value, pointer] of [
      ['a wrong type', 'user', { id: secret }, '#/id'],
      ['a missing field', 'user', { id: 1, team: {} }, '#/team/name'],
      ['NaN', 'user', { id: NaN }, '#/id'],
      ['Infinity', 'user', { id: Infinity }, '#/id'],
      ['NaN in loose content', 'loose', { id: 1, more: [NaN] }, '#/more/0'],
      ['a cycle', 'tree', cycle, '#/kids/0'],
      ['a cycle in loose content', 'loose', { id: 1, cycle }, '#/cycle/kids/0'],
      ['rows for an object', 'search', [{ secret }], '#'],
    ]) {
      // Valibot reads an array as an object, and keeps nothing of it.
      if (pointer === '#' && library.startsWith('Valibot')) continue
      it(`answers 500 for ${what}, and logs the field`, async () => {
        const { status, error } = await replyOf(schemas[name], value)
        expect([status, error.name]).to.deep.equal([500, 'OutputError'])
        expect(error.message).to.include(`(at ${pointer})`).and.not.include(secret)
      })
    }

    it('writes with no promise', () => {
      expect(writerOf(schemas.id)({ id: 1 })).to.equal('{"id":1}')
    })

    it('checks reply headers', async () => {
      const send = (headers) =>
        serving(
          router(
            route
              .get('/')
              .returns(schemas.id, { headers: schemas.header })
              .handler(() => reply.ok({ id: 1 }, { headers })),
          ),
        ).get('/')
      expect((await send({ 'x-count': 5 })).headers['x-count']).to.equal('5')
      expect((await send({})).status).to.equal(500)
    })

    it('checks formatted errors', async () => {
      const api = router(route.get('/').handler(() => reply.notFound())).errors({
        schema: schemas.id,
        format: ({ status }) => ({ id: status, secret }),
      })
      expect((await serving(api).get('/')).body).to.deep.equal({ id: 404 })
    })
  })
}
