// `toStandardJsonSchema` hides its schema. Wrapped or bare, a schema must give the same answers.
import { addGlobalDefs, getGlobalDefs, toStandardJsonSchema } from '@valibot/to-json-schema'
import { expect } from 'chai'
import express from 'express'
import request from 'supertest'
import * as v from 'valibot'
import { Body, Form, Query, route, router } from 'yupera'
import { standardIsCostly } from '../../../src/schema/standard/codec.js'

const entries = { a: v.string(), b: v.string(), pad: v.optional(v.array(v.number())) }
const Pair = v.object(entries)
const same = ({ a, b }) => a === b
const pad = Array(11_000).fill(1)

/** The status and body for the value as a body, a large body, a query, a form and a reply. */
async function answers(schema, value) {
  const echo = ({ body, query }) => ({ ...(body ?? query), pad: undefined })
  const api = router(
    route.post('/body').use(Body(schema)).handler(echo),
    route.post('/form').use(Form(schema)).handler(echo),
    route.get('/query').use(Query(schema)).handler(echo),
    route
      .get('/reply')
      .returns(schema)
      .handler(() => value),
  ).logger(false)
  const app = express().use(api)
  const replies = [
    await request(app).post('/body').send(value),
    await request(app)
      .post('/body')
      .send({ ...value, pad }),
    await request(app).get('/query').query(value),
    await request(app).post('/form').type('form').send(value),
    await request(app).get('/reply'),
  ]
  return replies.map(({ status, body }) => [status, body])
}

function echoing(schema) {
  const echo = route.post('/').use(Body(schema))
  return express().use(router(echo.handler(({ body }) => body)))
}

describe('a Valibot pipe within toStandardJsonSchema', () => {
  const refusing = {
    'a check': v.pipe(Pair, v.check(same)),
    'a forwarded check': v.pipe(Pair, v.forward(v.partialCheck([['a'], ['b']], same), ['b'])),
    'an asynchronous check': v.pipeAsync(
      Pair,
      v.checkAsync(async (pair) => same(pair)),
    ),
    'an asynchronous object': v.pipeAsync(v.objectAsync(entries), v.check(same)),
    'a rule of its own': v.pipe(Pair, v.maxEntries(1)),
    'a second schema': v.pipe(Pair, v.object({ ...entries, b: v.literal('x') })),
    'a pipe in a pipe': v.pipe(v.pipe(Pair, v.check(same)), v.description('A pair')),
    'a check after a transform': v.pipe(
      Pair,
      v.transform((pair) => ({ ...pair })),
      v.check(same),
    ),
    'a frozen object': v.pipe(Object.freeze(v.object(entries)), v.check(same)),
    'a message around it': v.message(
      v.pipe(v.object({ ...entries, b: v.literal('x') }), v.title('A pair')),
      'No',
    ),
  }
  for (const [name, schema] of Object.entries(refusing)) {
    it(`refuses by ${name}`, async () => {
      const wrapped = await answers(toStandardJsonSchema(schema), { a: 'x', b: 'y' })
      expect(wrapped.map(([status]) => status)).to.deep.equal([400, 400, 400, 400, 500])
      expect(wrapped).to.deep.equal(await answers(schema, { a: 'x', b: 'y' }))
    })
  }

  it('gives what a transform makes, and calls it once for each value', async () => {
    let calls = 0
    const hide = v.transform(({ a }) => (calls++, { a: a.toUpperCase() }))
    const all = await answers(toStandardJsonSchema(v.pipe(Pair, hide)), { a: 'x', b: 'secret' })
    expect(all).to.deep.equal(Array(5).fill([200, { a: 'X' }]))
    expect(calls).to.equal(5)
  })

  it("bounds a list's length, however long the list is", async () => {
    const schema = toStandardJsonSchema(v.pipe(v.array(v.number()), v.maxLength(2)))
    const app = echoing(schema)
    await request(app).post('/').send([1, 2]).expect(200, [1, 2])
    for (const list of [[1, 2, 3], pad]) await request(app).post('/').send(list).expect(400)
  })

  it('stops at the first fault of a large body', async () => {
    const schema = toStandardJsonSchema(v.pipe(v.array(v.string()), v.minLength(1)))
    const app = echoing(schema)
    const { body } = await request(app).post('/').send(pad).expect(400)
    expect(body.errors.map(({ pointer }) => pointer)).to.deep.equal(['#/0'])
  })

  it("is costly only with a user's function in it", () => {
    const steps = [v.minEntries(1), v.check(same), v.transform(same)]
    const wrapped = steps.map((step) => toStandardJsonSchema(v.pipe(Pair, step)))
    expect(wrapped.map((schema) => standardIsCostly(schema))).to.deep.equal([false, true, true])
  })

  it('is not taken for another of the global definitions', async () => {
    const Own = v.object(entries)
    addGlobalDefs({ Own, Other: v.object({ other: v.optional(v.string()) }) })
    try {
      const value = { a: 'x', b: 'y' }
      expect(await answers(toStandardJsonSchema(Own), value)).to.deep.equal(
        Array(5).fill([200, value]),
      )
    } finally {
      for (const name of ['Own', 'Other']) delete getGlobalDefs()[name]
    }
  })
})
