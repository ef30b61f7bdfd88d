// What TypeBox shares with other libraries is tested in standard-*.test.ts.
import { execFileSync } from 'node:child_process'
import { Type as Old } from '@sinclair/typebox'
import { expect } from 'chai'
import Type from 'typebox'
import { Settings } from 'typebox/system'
import { Body, Query } from 'yupera'
import { fromTypeBox } from 'yupera/typebox'
import { z } from 'zod'
import { echoing, pointersOf, replyOf } from '../../support/libraries.js'

const validate = (schema, value) => fromTypeBox(schema)['~standard'].validate(value)

describe('fromTypeBox', () => {
  it('is a Standard Schema that applies defaults to a copy', () => {
    const schema = Type.Object({
      tags: Type.Array(Type.String(), { default: [] }),
      inner: Type.Object({ a: Type.Number({ default: 1 }) }, { default: {} }),
      made: Type.Number({ default: () => 2 }),
      none: Type.Null({ default: null }),
    })
    validate(schema, {}).value.tags.push('a')
    expect(validate(schema, Object.freeze({ x: 1 }))).to.deep.equal({
      value: { tags: [], inner: { a: 1 }, made: 2, none: null },
    })
  })

  it('converts nothing in a JSON body', async () => {
    const app = echoing(Body(fromTypeBox(Type.Object({ a: Type.Number(), b: Type.String() }))))
    expect(pointersOf(await app.post('/').send({ a: '1', b: 1 }))).to.deep.equal(['#/a', '#/b'])
  })

  for (const [format, good, bad] of [
    ['email', 'a@example.com', 'a'],
    ['uuid', '0190a6f0-0000-7000-8000-000000000000', '1'],
    ['date-time', '2024-05-01T10:00:00Z', '2024-02-31T10:00:00Z'],
  ]) {
    it(`checks the format ${format}`, () => {
      expect(validate(Type.String({ format }), good)).to.deep.equal({ value: good })
      expect(validate(Type.String({ format }), bad).issues[0].code).to.equal('format')
    })
  }

  it('runs codecs and refinements', async () => {
    const odd = Type.Refine(Type.Number(), (a) => a % 2 === 1)
    const app = echoing(Query(fromTypeBox(Type.Object({ a: Type.Decode(odd, (a) => [a]) }))))
    expect((await app.post('/?a=1')).body).to.deep.equal({ a: [1] })
    expect(pointersOf(await app.post('/?a=2'))).to.deep.equal(['#/a'])
  })

  it('tells the members of a union apart by format', async () => {
    const own = Type.Object({ id: Type.String({ format: 'email' }), secret: Type.Number() })
    const schema = fromTypeBox(Type.Union([own, Type.Object({ id: Type.String() })]))
    expect((await replyOf(schema, { id: 'a', secret: 1 })).body).to.deep.equal({ id: 'a' })
  })

  it('keeps two recursive schemas of one name apart', async () => {
    const tree = (key) => Type.Cyclic({ N: Type.Object({ [key]: Type.Array(Type.Ref('N')) }) }, 'N')
    const schema = fromTypeBox(Type.Tuple([tree('a'), tree('b')]))
    const row = { a: [], b: [] }
    expect((await replyOf(schema, [row, row])).body).to.deep.equal([{ a: [] }, { b: [] }])
  })

  it('runs codecs and refinements inside a recursive schema', () => {
    const odd = Type.Refine(Type.Number(), (a) => a % 2 === 1)
    const node = Type.Object({ a: Type.Decode(odd, String), next: Type.Optional(Type.Ref('N')) })
    const list = Type.Cyclic({ N: node }, 'N')
    expect(validate(list, { a: 1, next: { a: 3 } }).value).to.deep.equal({
      a: '1',
      next: { a: '3' },
    })
    expect(validate(list, { a: 1, next: { a: 2 } }).issues[0].path).to.deep.equal(['next', 'a'])
  })

  it('reports the faults of a list beside those of its items', () => {
    const schema = Type.Array(Type.Number(), { maxItems: 2 })
    const faults = (list) =>
      validate(schema, list).issues.map(({ path, code }) => `${path} ${code}`)
    expect(faults([1, 2, 3])).to.deep.equal([' maxItems'])
    expect(faults([1, 'x', 3])).to.have.members([' maxItems', '1 type'])
  })

  for (const maxErrors of [8, 0, 1000]) {
    it(`finds every fault under the app's maxErrors of ${maxErrors}, and leaves that as it is`, () => {
      Settings.Set({ maxErrors })
      try {
        for (const length of [1, 7, 8, 9, 20]) {
          const list = Array(length).fill(1)
          const record = Type.Record(Type.String(), Type.String())
          expect(validate(Type.Array(Type.String()), list).issues).to.have.length(length)
          expect(validate(record, { ...list }).issues).to.have.length(length)
        }
        expect(Settings.Get().maxErrors).to.equal(maxErrors)
      } finally {
        Settings.Set({ maxErrors: 8 })
      }
    })
  }

  for (const [schema, message] of [
    [z.string(), 'takes a TypeBox schema'],
    [Type.Ref('Lost'), 'cannot find the schema "Lost"'],
    [Old.Object({ at: Old.Date() }), 'Type.Date()'],
    [Old.Transform(Old.String()).Decode(Number).Encode(String), 'Type.Transform()'],
  ]) {
    it(`throws at once: ${message}`, () => {
      expect(() => fromTypeBox(schema)).to.throw(TypeError, message)
    })
  }

  it('works where code cannot be generated', function () {
    this.timeout(60_000)
    const script = `
      import Type from 'typebox'
      import { fromTypeBox } from './src/typebox.ts'
      const { validate } = fromTypeBox(Type.Object({ a: Type.Number({ default: 1 }) }))['~standard']
      console.log(JSON.stringify([validate({ b: 1 }).value, validate({ a: '' }).issues.length]))`
    const flags = [
      '--disallow-code-generation-from-strings',
      '--import=tsx/esm',
      '--input-type=module',
    ]
    const printed = execFileSync(process.execPath, [...flags, '-e', script], { encoding: 'utf8' })
    expect(JSON.parse(printed)).to.deep.equal([{ a: 1 }, 1])
  })
})
