import { toStandardJsonSchema } from '@valibot/to-json-schema'
import { type } from 'arktype'
import { expect } from 'chai'
import * as v from 'valibot'
import { array, lazy, number, object, string, type AnyObjectSchema } from 'yup'
import type { Schema } from 'yupera'
import { z } from 'zod'
import { convert, to } from './convert.js'

const userFields = () => ({ id: number().required(), name: string().required() })
const User = object(userFields()).meta({ id: 'User', description: 'A user' })

describe('components', () => {
  it('are shared by all uses of an id, in both views', () => {
    const { input, output, schemas } = convert({
      input: [User.required()],
      output: [
        User,
        User.nullable(),
        array(User),
        User.meta({ description: 'The author', deprecated: true }),
      ],
    })
    expect(schemas).to.have.all.keys('User')
    expect(schemas.User)
      .to.include({ description: 'A user' })
      .and.not.have.any.keys('deprecated', 'additionalProperties')
    expect([...input, ...output]).to.deep.equal([
      to('User'),
      to('User'),
      { anyOf: [to('User'), { type: 'null' }] },
      { type: 'array', items: to('User') },
      { ...to('User'), description: 'The author', deprecated: true },
    ])
  })

  it('split in two where the views differ, as do those that hold them', () => {
    const Page = object({ size: number().default(10) }).meta({ id: 'Page' })
    const Search = object({ page: Page.optional() }).meta({ id: 'Search' })
    const { schemas } = convert({ input: [Search], output: [Search] })
    expect(schemas).to.have.all.keys('Page', 'PageInput', 'Search', 'SearchInput')
    expect(schemas.SearchInput!.properties).to.deep.equal({ page: to('PageInput') })
    expect([schemas.Page!.required, schemas.PageInput!.required]).to.deep.equal([
      ['size'],
      undefined,
    ])
  })

  const password = string().required()
  const copies = {
    pick: User.pick(['name']),
    omit: User.omit(['name']),
    partial: User.partial(),
    'partial pick': User.pick(['name']).partial(),
    shape: User.shape({ password }),
    'omit and shape': User.omit(['id']).shape({ password }),
    concat: User.concat(object({ password })),
    exact: User.exact(),
  }
  for (const [name, copy] of Object.entries(copies)) {
    it(`do not let a ${name} pass for the original`, () => {
      for (const order of [
        [copy, User],
        [User, copy],
      ]) {
        const { input, schemas } = convert({ input: order })
        expect(schemas).to.deep.equal(convert({ input: [User] }).schemas)
        expect(input[order.indexOf(copy)])
          .to.include({ type: 'object' })
          .and.not.have.any.keys('$ref', 'description')
      }
      expect(convert({ input: [copy], output: [User] }).schemas).to.have.all.keys('User')
    })
  }

  it('find the original among all its copies', () => {
    const { output, schemas } = convert({ input: Object.values(copies), output: [User] })
    expect([output, Object.keys(schemas)]).to.deep.equal([[to('User')], ['User']])
  })

  it('give the name to none of two copies, or to a copy with its own id', () => {
    expect(convert({ input: [copies.pick, copies.omit] }).schemas).to.deep.equal({})
    expect(convert({ input: [copies.pick, copies.partial] }).schemas).to.deep.equal({})
    const Name = copies.pick.meta({ id: 'Name' })
    expect(convert({ output: [User, Name] }).schemas).to.have.all.keys('User', 'Name')
  })

  it('share a string, required or not', () => {
    const Name = string().max(9).meta({ id: 'Name' })
    const { output, schemas } = convert({ output: [Name.required(), Name] })
    expect(output).to.deep.equal([{ ...to('Name'), type: 'string', minLength: 1 }, to('Name')])
    expect(schemas).to.deep.equal({ Name: { type: 'string', maxLength: 9 } })
  })

  it('refuse one id on different schemas, but not on equal ones', () => {
    const twin = object(userFields()).meta({ id: 'User' })
    expect(convert({ output: [User, twin] }).schemas).to.have.all.keys('User')
    const other = object({ id: number().required() }).meta({ id: 'User' })
    expect(() => convert({ input: [other], output: [User] })).to.throw(
      "Two different schemas have meta({ id: 'User' }): object({ id }) and object({ id, name }).",
    )
  })

  it('have valid and distinct names', () => {
    const output = ['a/b', 'a_b', '__proto__'].map((id, index) => number().min(index).meta({ id }))
    expect(convert({ output }).output).to.deep.equal([to('a_b2'), to('a_b'), to('__proto__')])
  })
})

describe('a recursive schema', () => {
  const good = { name: 'a', children: [{ name: 'b', children: [{ name: 'c', children: [] }] }] }
  const bad = { name: 'a', children: [{ name: 'b', children: [{ name: 1, children: [] }] }] }
  const nodeOf = (child: () => AnyObjectSchema): AnyObjectSchema =>
    object({ name: string().required(), children: array(lazy(() => child())).required() })

  const Named: AnyObjectSchema = nodeOf(() => Named.default(undefined)).meta({ id: 'Node' })
  const Plain: AnyObjectSchema = nodeOf(() => Plain.default(undefined))
  const factory = (): AnyObjectSchema => nodeOf(factory).meta({ id: 'Node' })
  const Zod = z.object({
    name: z.string(),
    get children() {
      return z.array(Zod)
    },
  })
  const ZodNamed = z
    .object({
      name: z.string(),
      get children() {
        return z.array(ZodNamed)
      },
    })
    .meta({ id: 'Node' })
  const Valibot: v.GenericSchema = v.object({
    name: v.string(),
    children: v.array(v.lazy(() => Valibot)),
  })

  const cases: [string, Schema, string[]][] = [
    ['Yup with an id', Named, ['Node']],
    ['Yup without one', Plain, ['Recursive']],
    ['a factory with an id', factory(), ['Node']],
    ['Zod', Zod, ['Recursive']],
    ['Zod with an id', z.lazy(() => ZodNamed), ['Node']],
    ['Valibot', toStandardJsonSchema(Valibot), ['Recursive']],
    ['ArkType', type({ name: 'string', children: 'this[]' }), ['Recursive']],
  ]
  for (const [name, schema, names] of cases) {
    it(`refers to itself: ${name}`, () => {
      const { input, output, schemas, compile } = convert({ input: [schema], output: [schema] })
      expect(Object.keys(schemas)).to.deep.equal(names)
      for (const view of [...input, ...output]) {
        expect([good, bad].map((value) => compile(view)(value))).to.deep.equal([true, false])
      }
    })
  }

  it('ends loosely if each level is a new schema with no id', () => {
    const endless = (): AnyObjectSchema => nodeOf(endless)
    const { output, compile } = convert({ output: [endless()] })
    expect([good, bad].map((value) => compile(output[0]!)(value))).to.deep.equal([true, false])
  })

  it('stays small when many schemas all refer to each other', () => {
    const models: AnyObjectSchema[] = Array.from({ length: 12 }, (_, own) => {
      const links = Array.from({ length: 12 }, (_, index) => [
        `to${index}`,
        lazy(() => models[index]!.optional()),
      ])
      return object(Object.fromEntries(links)).meta({ id: `Model${own}` })
    })
    expect(Object.keys(convert({ output: [models[0]!] }).schemas)).to.have.length(12)
  })
})

describe('a schema of another library', () => {
  it('keeps two definitions with one name apart', () => {
    const holding = (leaf: object) =>
      string().meta({ jsonSchema: { $ref: '#/$defs/Leaf', $defs: { Leaf: leaf } } })
    const { output, schemas } = convert({ output: [holding({ const: 1 }), holding({ const: 2 })] })
    expect(output).to.deep.equal([to('Leaf'), to('Leaf2')])
    expect(schemas).to.deep.equal({ Leaf: { const: 1 }, Leaf2: { const: 2 } })
  })

  it('keeps data and field names that look like keywords', () => {
    const schema = z.object({
      id: z.string(),
      $ref: z.object({ $ref: z.string() }).default({ $ref: '#' }),
    })
    const { properties } = convert({ input: [schema] }).input[0] as {
      properties: Record<string, object>
    }
    expect(properties).to.have.all.keys('id', '$ref')
    expect(properties.$ref).to.deep.include({ default: { $ref: '#' } })
  })

  it('becomes a component by its own id', () => {
    const Pet = z.object({ name: z.string() }).meta({ id: 'Pet' })
    const { input, output, schemas } = convert({ input: [Pet], output: [z.array(Pet)] })
    expect([input, output]).to.deep.equal([[to('Pet')], [{ type: 'array', items: to('Pet') }]])
    expect(schemas).to.have.all.keys('Pet')
  })

  it('allows anything if the library cannot say', () => {
    expect(convert({ input: [v.object({ a: v.string() })] }).input).to.deep.equal([{}])
  })
})
