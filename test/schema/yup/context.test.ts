// What a user's functions are given, and what comes of what they throw.
import { expect } from 'chai'
import express from 'express'
import request from 'supertest'
import * as yup from 'yup'
import { array, boolean, lazy, mixed, number, object, ref, string, ValidationError } from 'yup'
import { Body, Headers, Query, route, router } from 'yupera'
import { record, union } from 'yupera/yup'
import { schemaWarningsOf } from '../../../src/schema/codec.js'
import { yupReader } from '../../../src/schema/yup/codec.js'
import { post, returning } from '../app.js'
import { DEPTHS } from './depths.js'

describe("the request's context", () => {
  const signedIn = route.use(({ req }) => ({ user: { role: req.headers['x-role'], limit: 2 } }))
  const serve = (built) => request(express().use(router(built).logger(false)))

  it('reaches conditions, references, tests, transforms, defaults and lazy', async () => {
    const schema = object({
      when: number().when('$user.role', { is: 'admin', otherwise: (s) => s.strip() }),
      id: ref('$params.id'),
      bound: number().max(ref('$user.limit')),
      listed: string().oneOf([ref('$user.role')]),
      tested: union([number().test((value, { options }) => value <= options.context.user.limit)]),
      changed: string().transform((_, __, ___, { context }) => context.user.role),
      filled: string().default(({ context }) => context.user.role),
      chosen: lazy((_, { context }) => number().max(context.user.limit)),
    })
    const agent = serve(
      signedIn
        .post('/:id')
        .use(Body(schema))
        .handler(({ body }) => body),
    )
    const send = (role, n) =>
      agent
        .post('/7')
        .set('x-role', role)
        .send({ when: 1, bound: n, listed: 'admin', tested: n, changed: '', chosen: n })

    expect((await send('admin', 2)).body).to.deep.equal({
      when: 1,
      id: '7',
      bound: 2,
      listed: 'admin',
      tested: 2,
      changed: 'admin',
      filled: 'admin',
      chosen: 2,
    })
    const { errors } = (await send('guest', 3)).body
    expect(errors.map(({ pointer }) => pointer)).to.deep.equal([
      '#/bound',
      '#/listed',
      '#/tested',
      '#/chosen',
    ])
  })

  it('reaches a query and headers', async () => {
    const n = number().max(ref('$user.limit'))
    const agent = serve(
      signedIn
        .get('/')
        .use(Query({ n }))
        .use(Headers(record(mixed()).test((_, { options }) => options.context.query.n === 2)))
        .handler(() => {}),
    )
    const statuses = []
    for (const n of [1, 2, 3]) statuses.push((await agent.get(`/?n=${n}`)).status)
    expect(statuses).to.deep.equal([400, 204, 400])
  })

  it('lets a field of a reply depend on who asks, request after request', async () => {
    const email = string().when('$user', ([user], s) => (user.role === 'admin' ? s : s.strip()))
    const rows = Array(10).fill({ id: 1, email: 'a@example.com' })
    const agent = serve(
      signedIn
        .get('/')
        .returns(array(object({ id: number(), email })))
        .handler(() => rows),
    )
    for (const role of ['admin', 'guest', 'admin', 'guest']) {
      const { body } = await agent.get('/').set('x-role', role)
      expect(body).to.deep.equal(role === 'admin' ? rows : Array(10).fill({ id: 1 }))
    }
  })

  it('is never sent whole by a reference', async () => {
    const agent = serve(
      signedIn
        .get('/')
        .returns({ me: ref('$user') })
        .handler(() => ({})),
    )
    expect((await agent.get('/')).status).to.equal(500)
  })
})

describe("a user's function", () => {
  it('validates strictly with the options of its test, as in Yup', async () => {
    const u = mixed().test((value, { options }) =>
      object({ admin: boolean() }).isValid(value, options),
    )
    for (const { depth, nest, json } of DEPTHS) {
      expect((await post(nest(u), json('{"admin":"false"}'))).status, depth).to.equal(400)
      expect((await post(nest(u), json('{"admin":false}'))).status, depth).to.equal(204)
    }
  })

  it('is told its path and index, as in Yup', async () => {
    const seen = []
    const note = ({ path, index, strict }) => seen.push({ path, index, strict }) > 0
    const a = number()
      .transform((value, _, __, options) => note(options) && value)
      .test((_, { options }) => note(options))
    const schema = object({ list: array(object({ a })) })
    const body = { list: [{ a: 1 }] }
    await schema.validate(body)
    await post(schema, body)
    expect(seen.slice(2)).to.deep.equal(seen.slice(0, 2))
  })

  it('sees converted siblings in a default or a transform', async () => {
    const schema = {
      b: number().default(({ parent }) => parent.a + 1),
      c: number().transform((value, _, __, { parent }) => value + parent.a),
      a: number(),
    }
    expect((await post(schema, { a: '1', c: 5 })).value).to.deep.equal({ a: 1, b: 2, c: 6 })
  })

  it('refuses by throwing a ValidationError', async () => {
    const refuse = () => {
      throw new ValidationError('no such kind')
    }
    for (const schema of [lazy(refuse), mixed().transform(refuse), mixed().when('a', refuse)]) {
      for (const { depth, nest, json, pointer } of DEPTHS) {
        const { faults, errors } = await post(nest(schema), json('1'))
        expect(faults, depth).to.deep.equal([`${pointer} custom`])
        expect(errors[0].detail, depth).to.equal('no such kind')
      }
    }
  })

  it("gives a 500 for another library's error of that name", async () => {
    const broken = () =>
      Promise.reject(Object.assign(new Error('db'), { name: 'ValidationError', errors: {} }))
    expect((await post(mixed().test(broken), '1')).status).to.equal(500)
  })

  it('runs as the check of mixed(), whatever type that names', async () => {
    for (const [type, good, bad] of [
      ['string', 'a', 'b'],
      ['number', 1, 2],
      ['object', { a: 1 }, {}],
      ['array', [1], []],
    ]) {
      const v = mixed({ type, check: (value) => JSON.stringify(value) === JSON.stringify(good) })
      expect((await post({ v }, { v: good })).value, type).to.deep.equal({ v: good })
      expect((await post({ v }, { v: bad })).faults, type).to.deep.equal(['#/v typeError'])
      expect((await returning({ v }, { v: bad })).status, type).to.equal(500)
    }
  })

  it('runs as soon as its parent is clean, so that a long array is not held twice', () => {
    const calls = []
    const a = number()
      .transform((value) => (calls.push('read'), value))
      .test(() => calls.push('test') > 0)
    for (const compiled of [true, false]) {
      yupReader(array(object({ a })), 'json', compiled)([{ a: 1 }, { a: 1 }])
      expect(calls.splice(0)).to.deep.equal(['read', 'test', 'read', 'test'])
    }
  })
})

describe('errors', () => {
  it('come in the order of the fields, as in Yup', async () => {
    const never = () => false
    const schema = object({
      a: string().test(async () => false),
      b: string().when('e', (_, s) => s.required()),
      c: array(object({ x: string().test(never), y: string().required() })).test(never),
      d: string().test(never),
      e: string().required(),
    })
    const { errors } = await post(schema, { c: [{}, {}] })
    expect(errors.map(({ pointer }) => pointer.slice(2))).to.deep.equal([
      'a',
      'b',
      'c/0/x',
      'c/0/y',
      'c/1/x',
      'c/1/y',
      'c',
      'd',
      'e',
    ])
  })

  it("keep a locale's type message, but not the value that it quotes", async () => {
    const { notType } = yup.defaultLocale.mixed
    for (const [message, lasting] of [
      ['${path}: ${value} ist kein ${type}', false],
      [({ path, type, originalValue }) => `${path}: ${originalValue} ist kein ${type}`, false],
      ['${path}: ${originalValue} ist kein number', true],
    ]) {
      yup.setLocale({ mixed: { notType: message } })
      const schema = object({ pin: number() })
      if (!lasting) yup.setLocale({ mixed: { notType } })
      const { errors } = await post(schema, { pin: 'hunter2' }).finally(() =>
        yup.setLocale({ mixed: { notType } }),
      )
      expect(errors[0].detail).to.equal('pin: ... ist kein number')
    }
    const own = number().typeError('${originalValue} is no number')
    expect((await post(own, '"a"')).errors[0].detail).to.equal('a is no number')
  })

  it("do not repeat a record's huge key", async () => {
    const { text } = await post(record(array(number())), {
      [' '.repeat(500_000)]: Array(100).fill('x'),
    })
    expect(text.length).to.be.below(64 * 1024)
  })
})

describe('warnings when a route is built', () => {
  it('name a reference to a key that is dropped', () => {
    const end = number().min(ref('start'))
    const [warning, ...more] = schemaWarningsOf({ spans: array(object({ end })) }, 'input')
    expect(warning).to.include(`"spans.end" is compared with ref('start')`)
    expect(more).to.deep.equal([])
    expect(schemaWarningsOf({ again: string().oneOf([ref('password')]) }, 'input')).to.have.length(
      1,
    )
    for (const fine of [
      { end, start: number() },
      { end, copy: ref('start') },
      { end: number().min(ref('$start')) },
    ]) {
      expect(schemaWarningsOf(fine, 'input')).to.deep.equal([])
    }
  })

  it('name a writeOnly field in a reply', () => {
    const password = string().meta({ writeOnly: true })
    expect(schemaWarningsOf({ users: record(object({ password })) }, 'reply')[0]).to.include(
      '"users.password" is writeOnly',
    )
    expect(schemaWarningsOf({ password }, 'input')).to.deep.equal([])
    expect(schemaWarningsOf({ password: password.strip() }, 'reply')).to.deep.equal([])
  })

  it('call no lazy', () => {
    expect(schemaWarningsOf({ later: lazy(() => expect.fail()) }, 'reply')).to.deep.equal([])
  })
})
