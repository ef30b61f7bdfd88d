import { expect } from 'chai'
import { array, lazy, mixed, number, object, string, type Schema } from 'yup'
import { day, decimal, literal, patch, record, union, variant } from 'yupera/yup'
import { convert, inputOf, outputOf, to } from './convert.js'

const text = { type: 'string' }
const Cat = object({ kind: literal('cat'), lives: number().required() }).meta({ id: 'Cat' })
const Dog = object({ kind: string().oneOf(['dog', 'pup']).required() }).meta({ id: 'Dog' })

describe('JSON Schema of yupera/yup', () => {
  // prettier-ignore
  const same: [string, Schema, object][] = [
    ['a literal', literal(1), { type: 'number', const: 1 }],
    ['a day', day().min('2024-01-01'), { ...text, format: 'date', formatMinimum: '2024-01-01' }],
    ['a decimal', decimal(), { ...text, pattern: String.raw`^-?\d+(?:\.\d{1,})?$` }],
    ['a price', decimal({ scale: 2 }).min(0), { ...text, pattern: String.raw`^-?\d+(?:\.\d{1,2})?$`, $comment: 'Must be at least 0' }],
    ['a whole decimal', decimal({ scale: 0 }), { ...text, pattern: String.raw`^-?\d+$` }],
    ['a record', record(number()), { type: 'object', additionalProperties: { type: 'number' } }],
    ['a record with rules', record(string(), string().max(2)).min(1).max(3),
      { type: 'object', additionalProperties: text, propertyNames: { ...text, maxLength: 2 }, minProperties: 1, maxProperties: 3 }],
    ["a union, without its members' null and default", union([string().nullable().default('a'), number()]).nonNullable(), { anyOf: [text, { type: 'number' }] }],
    ['a union with anything', union([mixed().nullable()]).nonNullable(), { not: { type: 'null' } }],
    ['a nullable union', union([string(), number()]).nullable(), { anyOf: [text, { type: 'number' }, { type: 'null' }] }],
  ]
  for (const [name, schema, expected] of same) {
    it(`describes ${name}`, () => {
      expect(inputOf(schema)).to.deep.equal(expected)
      expect(outputOf(schema)).to.deep.equal(expected)
    })
  }

  it("maps each of a variant's tags to its component", () => {
    const mapping = { cat: to('Cat').$ref, dog: to('Dog').$ref, pup: to('Dog').$ref }
    const { schemas } = convert({ output: [variant('kind', [Cat, Dog]).meta({ id: 'Pet' })] })
    expect(schemas.Pet).to.deep.equal({
      oneOf: [to('Cat'), to('Dog')],
      discriminator: { propertyName: 'kind', mapping },
    })
  })

  it('has a discriminator only for tags that are strings', () => {
    const by = (one: string | number, other: string | number) =>
      inputOf(variant('v', [object({ v: literal(one) }), object({ v: literal(other) })]))
    expect(by('a', 'b').discriminator).to.deep.equal({ propertyName: 'v' })
    expect(by(1, 2)).to.have.all.keys('oneOf')
  })

  const tagged = (tag: string) => string().oneOf([tag])
  for (const [name, first, second, takesNone] of [
    ['optional', tagged('a'), tagged('b').nullable(), false],
    ['defaulted', tagged('a').default('a'), tagged('b').default('b'), true],
  ] as const) {
    it(`tells members apart whose tags are ${name}, as the server does`, () => {
      const schema = variant('v', [object({ v: first }), object({ v: second })])
      const { input, compile } = convert({ input: [schema] })
      const values = [{ v: 'a' }, { v: 'b' }, { v: 'c' }, { v: null }, {}]
      const expected = [true, true, false, false, takesNone]
      expect(values.map((value) => compile(input[0]!)(value))).to.deep.equal(expected)
      expect(values.map((value) => schema.isValidSync(value))).to.deep.equal(expected)
    })
  }

  it('follows a variant that holds itself', () => {
    const Group = object({ kind: literal('group'), of: array(lazy((): Schema => Node)) })
    const Node: Schema = variant('kind', [Cat, Group]).meta({ id: 'Node' })
    const { output, schemas, compile } = convert({ output: [Node] })
    expect(schemas).to.have.all.keys('Node', 'Cat')
    const within = (lives: unknown) => ({ kind: 'group', of: [{ kind: 'cat', lives }] })
    expect([9, 'x'].map((lives) => compile(output[0]!)(within(lives)))).to.deep.equal([true, false])
  })

  it('describes a patch as it reads, and leaves the name with the whole', () => {
    const Home = object({ city: string().defined(), floor: number().default(0) })
    const User = object({ name: string().defined(), home: Home }).meta({ id: 'User' })
    const { input, schemas } = convert({ input: [patch(User), User] })
    const home = { type: 'object', properties: { city: text, floor: { type: 'number' } } }
    expect(input).to.deep.equal([{ type: 'object', properties: { name: text, home } }, to('User')])
    expect(schemas.User!.required).to.deep.equal(['name', 'home'])
  })
})
