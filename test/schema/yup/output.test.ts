import { expect } from 'chai'
import { array, boolean, date, lazy, mixed, number, object, ref, string, tuple } from 'yup'
import { yupWriter } from '../../../src/schema/yup/codec.js'
import { returning } from '../app.js'
import { DEPTHS } from './depths.js'

class Account {
  #id = 1
  secret = 'hunter2'
  get id() {
    return this.#id
  }
  toJSON() {
    return { secret: this.secret }
  }
}

class Decimal {
  toString = () => '1.5'
}

const User = object({ id: number().required() })
const row = Object.freeze({ id: 1, secret: 'hunter2' })
const cycle = { id: 1 }
cycle.next = cycle
cycle.list = [cycle, cycle]
const Node = object({ id: number(), next: lazy(() => Node.default(undefined)) })
const Tree = object({ list: array(lazy(() => Tree)) })

describe('writing a reply', () => {
  // prettier-ignore
  const written = [
    ...Object.entries({
      'a row': User,
      'a strict row': User.strict(),
      'an exact row': User.exact(),
      'a noUnknown row': User.noUnknown(),
      'a lazy row': lazy(() => User),
      'a tested row': User.test(async () => true),
    }).flatMap(([name, schema]) => [
      [`only the declared fields of ${name}`, schema, row, '{"id":1}'],
      [`${name} through getters, without toJSON`, array(schema), [new Account()], '[{"id":1}]'],
    ]),
    ['a date as ISO 8601', tuple([date(), date(), string()]), [new Date(0), '1970-01-01 01:00:00+01', new Date(0)], `[${Array(3).fill('"1970-01-01T00:00:00.000Z"')}]`],
    ["a database's numbers as numbers", array(number()), ['5', 5n, new Decimal()], '[5,5,1.5]'],
    ["a database's ids as strings", array(string()), [2n ** 63n, new Decimal(), 5], '["9223372036854775808","1.5","5"]'],
    ['0', number(), 0, '0'],
    ['false', boolean(), false, 'false'],
    ['null', string().nullable(), null, 'null'],
    ['the empty string', string(), '', '""'],
    ['defaults, and no absent field', object({ a: string(), b: number().default(1), c: string() }), {}, '{"b":1}'],
    ['no stripped field', object({ id: number(), secret: string().required().strip() }).strict(), row, '{"id":1}'],
    ['no field that an undeclared key strips', object({ secret: string().when('id', { is: 1, then: (s) => s.strip() }) }), row, '{}'],
    ['the content of mixed() and object()', tuple([mixed(), object(), array()]), [row, row, [row]], JSON.stringify([row, row, [row]])],
    ['nothing of an object whose fields are all left out', tuple([User.pick([]), User.omit(['id']).required(), object({})]), [row, row, row], '[{},{},{}]'],
    ['the content of a changed object()', object().required().label('Extra'), row, JSON.stringify(row)],
    ['the clean copy of a declared field', object({ author: ref('user'), user: User }), { user: row }, '{"author":{"id":1},"user":{"id":1}}'],
    ['scalars copied from an undeclared field', object({ id: ref('user.id'), at: ref('time'), tags: ref('list') }), { user: row, time: new Date(0), list: ['a'] }, '{"id":1,"at":"1970-01-01T00:00:00.000Z","tags":["a"]}'],
    ["what a reference's map() makes", object({ author: ref('user', { map: ({ id }) => ({ id }) }) }), { user: row }, '{"author":{"id":1}}'],
    ['a finite view of a cycle', object({ next: object({ next: User }) }), cycle, '{"next":{"next":{"id":1}}}'],
    ['the same object twice under mixed()', mixed(), [[1], row, row], JSON.stringify([[1], row, row])],
  ]

  for (const [name, schema, value, text] of written) {
    it(`writes ${name}, at any depth`, async () => {
      expect(await returning(schema, value)).to.include({ status: 200, text })
      expect(await yupWriter(schema, false)(value)).to.equal(text)
      for (const { depth, nest, json, value: within } of DEPTHS) {
        const answer = await returning(nest(schema), within(value))
        expect(answer, depth).to.include({ status: 200, text: json(text) })
      }
    })
  }

  // prettier-ignore
  const broken = [
    ['NaN', User, { id: NaN }, '/id'],
    ['Infinity', User, { id: Infinity }, '/id'],
    ['a missing field', array(User), [row, {}], '/1/id'],
    ['a wrong type', User, { id: 'hunter2' }, '/id'],
    ['an id that a number would round', number(), '9007199254740993', ''],
    ['a number that may have been rounded, for a string', string(), 2 ** 60, ''],
    ['a row copied from an undeclared field', object({ author: ref('user') }), { user: row }, '/author'],
    ['rows copied from an undeclared field', object({ authors: ref('post.users') }), { post: { users: [row] } }, '/authors'],
    ['an invalid date', date(), new Date(NaN), ''],
    ['an object for a string', string(), row, ''],
    ['a function for a string', string(), () => 'hunter2', ''],
    ['a promise for an object', object({ id: number() }), Promise.resolve(row), ''],
    ['a hole in an array', array(number()), [1, undefined], '/1'],
    ['a failed asynchronous test', number().test(async () => false), 1, ''],
    ['NaN under mixed()', mixed(), { a: [NaN] }, '/a/0'],
    ['a bigint under object()', object(), { a: 1n }, '/a'],
    ['a Map under mixed()', mixed(), { a: new Map([[1, 2]]) }, '/a'],
    ['a cycle under mixed()', mixed(), cycle, '/next'],
    ['a cycle under lazy', Node, cycle, '/next'],
    ['a branching cycle under lazy', Tree, cycle, '/list/0'],
  ]

  for (const [name, schema, value, place] of broken) {
    it(`answers 500 for ${name} at any depth, and logs route and field`, async () => {
      for (const { depth, nest, pointer, value: within } of DEPTHS) {
        const { status, text, log } = await returning(nest(schema), within(value))
        expect(status, depth).to.equal(500)
        expect(log, depth).to.include('GET /out').and.include(`(at ${pointer}${place})`)
        expect(log + text, depth).not.to.include('hunter2')
      }
    })
  }

  it('logs that a required string is empty, and what allows that', async () => {
    const { log } = await returning({ bio: string().required() }, { bio: '' })
    expect(log).to.match(/bio is empty.*defined\(\) allows that/)
  })

  it("never changes the handler's value", async () => {
    const value = { name: ' a ', list: [{ id: '1', secret: 1 }] }
    const before = structuredClone(value)
    const { text } = await returning(
      { name: string().trim(), list: array(User), n: number().default(1) },
      value,
    )
    expect(text).to.equal('{"name":"a","list":[{"id":1}],"n":1}')
    expect(value).to.deep.equal(before)
  })
})
