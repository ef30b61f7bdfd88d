import { type } from 'arktype'
import { expect } from 'chai'
import { array, boolean, date, lazy, mixed, number, object, ref, string, tuple } from 'yup'
import type { Schema } from 'yupera'
import { z } from 'zod'
import { convert, inputOf, outputOf, to } from './convert.js'

const DAY = '2024-02-29T00:00:00.000Z'
const text = { type: 'string' }
const pair = {
  type: 'array',
  prefixItems: [text, text],
  items: { allOf: [text, text] },
  minItems: 2,
  maxItems: 2,
}

describe('JSON Schema of a Yup schema', () => {
  // prettier-ignore
  const same: [string, Schema, object][] = [
    ['a required string, which is not empty', string().required(), { ...text, minLength: 1 }],
    ['a defined string, which may be', string().defined(), text],
    ['the tightest length', string().required().min(2).max(4.5), { ...text, minLength: 2, maxLength: 4 }],
    ['an exact length', string().length(3), { ...text, minLength: 3, maxLength: 3 }],
    ['a format', string().uuid(), { ...text, format: 'uuid' }],
    ['an email that may be empty', string().email(), { anyOf: [{ ...text, format: 'email' }, { const: '' }] }],
    ['an email that may not', string().email().required(), { ...text, format: 'email', minLength: 1 }],
    ['every pattern', string().matches(/a/).matches(/b/), { ...text, pattern: 'a', allOf: [{ pattern: 'b' }] }],
    ['a pattern that cannot be written', string().matches(/é/i), { ...text, $comment: 'Must match /é/i' }],
    ['number bounds', number().integer().positive().max(9), { type: 'integer', exclusiveMinimum: 0, maximum: 9 }],
    ['no infinite bound', number().min(-Infinity).lessThan(1), { type: 'number', exclusiveMaximum: 1 }],
    ['choices that pass the rules', string().oneOf(['a', 'bc', '']).required().max(1), { ...text, enum: ['a'] }],
    ['choices, or null', number().oneOf([1]).nullable(), { type: ['number', 'null'], enum: [1, null] }],
    ['choices of any type', mixed().oneOf([1, 'a']), { enum: [1, 'a'] }],
    ['no choice', string().oneOf([]), { not: {} }],
    ['refused values', string().nullable().notOneOf(['root', null]), { ...text, not: { enum: ['root'] } }],
    ['a boolean that must be true', boolean().isTrue(), { type: 'boolean', enum: [true] }],
    ['a date', date().min(DAY), { ...text, format: 'date-time', formatMinimum: DAY }],
    ['anything but null', mixed(), { not: { type: 'null' } }],
    ['anything', mixed().nullable(), {}],
    ['a free object', object(), { type: 'object', additionalProperties: true }],
    ['an array', array(string()).min(1), { type: 'array', items: text, minItems: 1 }],
    ['a tuple', tuple([string(), string()]), pair],
    ['a tuple of one', tuple([string()]), { type: 'array', items: text, minItems: 1, maxItems: 1 }],
    ["another library's tuple", z.tuple([z.string(), z.string()]), pair],
    ['the keywords of OpenAPI', string().meta({ format: 'password', readOnly: true, writeOnly: false, 'x-unit': { at: new Date(DAY) } }),
      { ...text, format: 'password', readOnly: true, 'x-unit': { at: DAY } }],
    ['an override that is a schema', mixed().meta({ jsonSchema: string().uuid() }), { ...text, format: 'uuid' }],
    ["an override that is another library's schema", mixed().meta({ jsonSchema: type('string') }), text],
    ["an override that is Zod's JSON Schema", mixed().meta({ jsonSchema: z.toJSONSchema(z.string()) }), text],
    ['a constant lazy', lazy(() => string()), text],
    ['a lazy that reads the value', lazy((value) => (value ? number() : string())), {}],
    ['a lazy whose argument has a default', lazy((value = 0) => (value ? number() : string())), {}],
    ['a test named like a bound', string().test({ name: 'min', params: { min: 3 }, test: () => true }), text],
    ['notes', date().meta({ description: 'When', example: new Date(DAY), deprecated: true, own: 1 }),
      { ...text, format: 'date-time', description: 'When', examples: [DAY], deprecated: true }],
    ['an override', string().email().meta({ jsonSchema: { type: 'integer' }, description: 'N' }), { type: 'integer', description: 'N' }],
    ['an override of a lazy', lazy((value) => (value ? number() : string())).meta({ jsonSchema: text }), text],
  ]
  for (const [name, schema, expected] of same) {
    it(`describes ${name}`, () => {
      expect(inputOf(schema)).to.deep.equal(expected)
      expect(outputOf(schema)).to.deep.equal(expected)
    })
  }

  // prettier-ignore
  const presence: [string, Schema, input: boolean, output: boolean][] = [
    ['required', string().required(), true, true],
    ['optional', string(), false, false],
    ['with a default', number().default(1), false, true],
    ['with a default that its rules refuse', string().required().default(''), true, true],
    ['with a computed default', date().required().default(() => new Date()), false, true],
    ['with a default that may be absent', string().default(() => undefined), false, false],
    ['an object with a required field', object({ a: string().required() }), true, true],
    ['an object that can be built', object({ a: string() }).required(), false, true],
    ['an optional object', object({ a: string().required() }).optional(), false, false],
    ['a required lazy', lazy(() => string().required()), true, true],
    ['an optional lazy', lazy(() => string().required()).optional(), false, false],
    ['stripped', string().strip(), false, false],
  ]
  for (const [name, field, input, output] of presence) {
    it(`knows when a field is there: ${name}`, () => {
      const schema = object({ field: field as never })
      expect([inputOf(schema).required, outputOf(schema).required].map(Boolean)).to.deep.equal([
        input,
        output,
      ])
    })
  }

  it('closes output, and input only if the schema does', () => {
    const schema = object({ a: string() })
    expect(outputOf(schema).additionalProperties).to.equal(false)
    expect(inputOf(schema)).not.to.have.property('additionalProperties')
    expect(inputOf(schema.exact()).additionalProperties).to.equal(false)
  })

  it('leaves stripped fields out of output, and copies out of input', () => {
    const schema = object({ a: string(), secret: string().strip(), copy: ref('a') })
    expect(inputOf(schema).properties).to.have.all.keys('a', 'secret')
    expect(outputOf(schema).properties).to.have.all.keys('a', 'copy')
    expect(inputOf(schema.exact()).properties).to.have.all.keys('a', 'secret', 'copy')
  })

  it('shows a constant default on input, and never calls a computed one', () => {
    expect(inputOf(date().default(new Date(DAY))).default).to.equal(DAY)
    expect(inputOf(string().default(() => expect.fail('called')))).to.deep.equal(text)
  })

  it("applies rules behind a user's transform to output alone", () => {
    const cents = number()
      .transform((value) => value * 100)
      .integer()
      .min(100)
    expect(inputOf(cents)).to.deep.equal({ type: 'number' })
    expect(outputOf(cents)).to.deep.equal({ type: 'integer', minimum: 100 })
  })

  it('requires no key that may arrive under another name', () => {
    const schema = object({ firstName: string().required() }).camelCase().noUnknown()
    expect(inputOf(schema)).to.have.all.keys('type', 'properties')
  })

  it('gives an override its view, and refuses one that is not a schema', () => {
    const schema = mixed().meta({ jsonSchema: (view: string) => ({ const: view }) })
    expect([inputOf(schema), outputOf(schema)]).to.deep.equal([
      { const: 'input' },
      { const: 'output' },
    ])
    expect(() => inputOf(string().meta({ jsonSchema: 'string' }))).to.throw('takes an object')
  })

  it('converts the schemas inside an override, with their components', () => {
    const Cat = object({ lives: number() }).meta({ id: 'Cat' })
    const Tree: Schema = mixed().meta({
      id: 'Tree',
      jsonSchema: () => ({
        anyOf: [Cat, z.int32().meta({ id: 'Age' }), { type: 'array', items: Tree }],
      }),
    })
    const { schemas } = convert({ output: [Tree] })
    expect(schemas).to.have.all.keys('Tree', 'Cat', 'Age')
    expect(schemas.Tree).to.deep.equal({
      anyOf: [to('Cat'), to('Age'), { type: 'array', items: to('Tree') }],
    })
  })

  for (const [schema, allowed, refused] of [
    [string().url().required(), 'https://example.com/a', 'mailto:a@example.com'],
    [string().datetime().required(), DAY, '2024-02-29T00:00:00+02:00'],
    [string().datetime({ allowOffset: true, precision: 1 }), '2024-02-29T00:00:00.5+02:00', DAY],
    [string().trim().strict(), 'a b', 'a '],
  ] as const) {
    it(`allows ${allowed}, but not ${refused}`, () => {
      const { input, compile } = convert({ input: [schema] })
      expect([allowed, refused].map((value) => compile(input[0]!)(value))).to.deep.equal([
        true,
        false,
      ])
    })
  }

  describe('with when()', () => {
    const fieldOf = (sibling: Schema, field: Schema) => {
      const schema = inputOf(object({ sibling, field } as never))
      return [(schema.properties as Record<string, object>).field, schema.required]
    }

    it('lists the branches if the sibling has few values', () => {
      const field = string()
        .required()
        .when('sibling', { is: 'n', then: () => number().required() })
      expect(fieldOf(string().oneOf(['s', 'n']), field)).to.deep.equal([
        { anyOf: [{ ...text, minLength: 1 }, { type: 'number' }] },
        ['field'],
      ])
    })

    it('otherwise keeps only the type, as any rule may be lifted', () => {
      const field = string()
        .required()
        .max(3)
        .when('sibling', { is: 'x', then: (s) => s.notRequired() })
      expect(fieldOf(string(), field)).to.deep.equal([{ type: ['string', 'null'] }, undefined])
    })

    it('drops a type that a condition is seen to change', () => {
      const field = string().when('$admin', { is: true, then: () => number() })
      expect(fieldOf(string(), field)).to.deep.equal([{}, undefined])
    })

    const byKind = (kind: Schema) =>
      object({ kind, pin: string().strip() } as never).when('.kind', {
        is: 'cat',
        then: (cat) => cat.shape({ lives: number().required() }),
      })

    it('gives an object that reads its own field the properties of every branch', () => {
      expect(outputOf(byKind(string().oneOf(['cat', 'dog']).defined()))).to.deep.equal({
        type: 'object',
        properties: { kind: { ...text, enum: ['cat', 'dog'] }, lives: { type: 'number' } },
        required: ['kind'],
      })
    })

    it('gives it those that it always has, if the branches cannot be listed', () => {
      const { properties, additionalProperties } = outputOf(byKind(string().required()))
      expect(properties).to.deep.equal({ kind: { type: ['string', 'null'] } })
      expect(additionalProperties).to.equal(true)
    })

    it('sees a condition behind a lazy', () => {
      const field = lazy(() =>
        string()
          .required()
          .when('sibling', { is: true, then: (s) => s.optional() }),
      )
      expect(fieldOf(boolean(), field)[1]).to.equal(undefined)
    })
  })
})
