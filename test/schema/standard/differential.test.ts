// The generated code against the interpreter, which is what runs where code generation is forbidden.
import { execFileSync } from 'node:child_process'
import { expect } from 'chai'
import fc from 'fast-check'
import * as v from 'valibot'
import { z } from 'zod'
import * as mini from 'zod/mini'
import { standardReader, standardWriter } from '../../../src/schema/standard/codec.js'
import { BUILDERS } from '../secrets/builders.js'
import { cases, valueFor } from '../secrets/plans.js'

const options = { seed: Number(process.env.SEED ?? 16), numRuns: Number(process.env.RUNS ?? 40) }

// prettier-ignore
const ODD = [
  undefined, null, NaN, -0, 5n, '5', '', '2024-05-01', true, [], [undefined], [[]], {}, () => {},
  '2024-05-01T10:00:00 02:00', new Date(0), new Date(NaN), new Map([['id', 1]]), new Set(), Buffer.from([255]),
  { toJSON: () => 'text' }, { toJSON: () => undefined }, Object.create(null), Object.create({ id: 1 }),
]

/** A copy in which the part that `steps` lead to is `odd`. */
function spoiled(value, [step, ...steps], odd) {
  const keys = typeof value === 'object' && value !== null ? Object.keys(value) : []
  if (step === undefined || !keys.length) return odd
  const key = keys[step % keys.length]
  const copy = Array.isArray(value) ? [...value] : { ...value }
  return Object.assign(copy, { [key]: spoiled(value[key], steps, odd) })
}

/** A value as a query would hold it, with text for each scalar. */
function asText(value) {
  if (Array.isArray(value)) return value.map(asText)
  if (value?.constructor !== Object) return typeof value === 'object' ? value : String(value)
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, asText(field)]))
}

const spoilers = fc.array(
  fc.tuple(fc.array(fc.nat(20), { maxLength: 5 }), fc.nat(ODD.length - 1)),
  { minLength: 12, maxLength: 12 },
)

async function outcomeOf(run, value) {
  try {
    const result = await run(value)
    return { result: Buffer.isBuffer(result) ? result.toString() : result }
  } catch (error) {
    return { thrown: `${error.name}: ${error.message}` }
  }
}

async function assertSame(make, values) {
  const [compiled, interpreted] = [make(true), make(false)]
  for (const value of values) {
    expect(await outcomeOf(compiled, value)).to.deep.equal(await outcomeOf(interpreted, value))
  }
}

/** As a reply, as a body and as a query. */
async function assertSameBothWays(schema, values) {
  await assertSame((compiled) => standardWriter(schema, compiled), values)
  for (const source of ['json', 'query']) {
    await assertSame((compiled) => standardReader(schema, source, compiled), values)
  }
}

/** Neither a reply nor a body gets past the `never` that is hidden in the schema. */
function assertNever(schema, value) {
  expect(() => standardWriter(schema)(value)).to.throw('never')
  expect(standardReader(schema, 'json')(value).issues[0].detail).to.include('never')
}

describe('generated code for other libraries', () => {
  for (const [library, build] of Object.entries(BUILDERS)) {
    if (library === 'Yup') continue
    it(`reads and writes as the interpreter does with ${library}`, async function () {
      this.timeout(120_000)
      const property = fc.asyncProperty(cases, spoilers, async ({ plan, seed }, spoilers) => {
        const schema = build(plan)
        const valuesFor = (use) => {
          const { given } = valueFor(plan, seed, use)
          return [given, ...spoilers.map(([steps, odd]) => spoiled(given, steps, ODD[odd]))]
        }
        await assertSame((compiled) => standardReader(schema, 'json', compiled), valuesFor('body'))
        await assertSame((compiled) => standardWriter(schema, compiled), valuesFor('reply'))
        for (const source of ['query', 'header', 'form']) {
          const values = [...valuesFor('body'), ...valuesFor('body').map(asText)]
          await assertSame((compiled) => standardReader(schema, source, compiled), values)
        }
      })
      await fc.assert(property, { ...options, includeErrorInReport: true })
    })
  }

  it('writes whatever a transform makes of a value as JSON.stringify would', async () => {
    const Row = z.object({
      a: z.string(),
      b: z.enum(['x', 'y']).nullable().optional(),
      c: z.date().optional(),
      d: z.array(z.number()).optional(),
      e: z.tuple([z.boolean(), z.object({ a: z.number() })]).optional(),
    })
    const row = { a: 'a', b: 'x', c: new Date(0), d: [1], e: [true, { a: 1 }] }
    const made = [{ b: 'x', a: 'a' }, { ...row, more: 1 }, { ...row, toJSON: () => 1 }, ...ODD]
    for (const odd of ODD) {
      for (const steps of [[0], [1], [2], [3], [3, 0], [4], [4, 0], [4, 1], [4, 1, 0]]) {
        made.push(spoiled(row, steps, odd))
      }
    }
    let next
    const schema = Row.transform(() => next)
    for (next of made) await assertSame((compiled) => standardWriter(schema, compiled), [row])
  })

  const fields = {
    'Zod, optional': z.string().optional(),
    'Zod, exactly optional': z.string().exactOptional(),
    'Zod, a default': z.string().default('d'),
    'Zod, a default within optional': z.string().default('d').optional(),
    'Zod, a prefault': z.string().trim().prefault(' d ').optional(),
    'Zod, anything': z.unknown(),
    'Zod, undefined': z.undefined(),
    'Zod, a catch': z.string().catch('c'),
    'Zod, coerced': z.coerce.string(),
    'Zod, a date': z.date().nullish(),
    'Zod, text for a date': z.iso.datetime().nullable(),
    'Zod, a list with a bound': z.array(z.number()).min(2),
    'Zod, a list with two bounds': z.array(z.string()).min(1).max(1),
    'Zod, a list of one length': z.array(z.number().min(2)).length(2),
    'Zod, a list that is overwritten': z.array(z.number()).overwrite((list) => list.slice(1)),
    'Zod, optional with a check': z
      .string()
      .optional()
      .check(z.overwrite((text) => text ?? 'o')),
    'Zod, a caught undefined': z.number().optional().catch(undefined),
    'Zod, several faults': z.string().min(5).email().regex(/^a/, 'Start with a'),
    'Zod, messages with a path': z.object({
      id: z
        .number({ error: ({ path }) => `at ${path}` })
        .min(2, { error: ({ path }) => `${path}` }),
    }),
    'Zod, a union': z.union([z.array(z.string()), z.object({ id: z.string() })]),
    'Zod, compiled': z.compile(z.object({ id: z.number().min(2) })),
    'Zod, a bound with a condition': z
      .array(z.coerce.string())
      .max(1, { when: ({ value }) => Array.isArray(value) && value.includes('1') }),
    'Zod, a list of optional items': z.array(z.string().optional()),
    'Zod, optional fields': z.object({ id: z.number().optional() }),
    'Zod, an inherited name': z.object({ valueOf: z.any().optional() }),
    'Zod, a strict object': z.strictObject({ id: z.number().optional() }),
    'Zod, a loose object': z.looseObject({}),
    'Zod, a symbol for a key': z.object({ [Symbol.for('key')]: z.string() }),
    'Valibot, a fallback that counts faults': v.fallback(
      v.pipe(v.string(), v.minLength(5), v.email()),
      ({ issues }) => `${issues.length} faults`,
    ),
    'Valibot, optional': v.optional(v.string()),
    'Valibot, exactly optional': v.exactOptional(v.string()),
    'Valibot, a default': v.nullish(v.string(), 'd'),
    'Valibot, undefinedable': v.undefinedable(v.string()),
    'Valibot, a fallback': v.fallback(v.optional(v.string()), 'f'),
    'Valibot, a pipe from optional': v.pipe(v.optional(v.string()), v.toString()),
    'Valibot, a list with a bound': v.pipe(v.array(v.number()), v.minLength(2)),
    'Valibot, a list with two bounds': v.pipe(v.array(v.string()), v.nonEmpty(), v.maxLength(1)),
    'Valibot, a list with another rule': v.pipe(v.array(v.number()), v.includes(2)),
    'Valibot, a pipe in a pipe': v.pipe(
      v.pipe(v.array(v.number()), v.minLength(2)),
      v.maxLength(2),
    ),
    'Valibot, a described object': v.pipe(v.object({ id: v.string() }), v.description('A row')),
    'Valibot, several faults': v.pipe(v.string(), v.minLength(5), v.email(), v.trim(), v.url()),
    'Valibot, a pipe that stops early': v.config(v.pipe(v.string(), v.minLength(5), v.email()), {
      abortPipeEarly: true,
    }),
    'Valibot, a message for a pipe': v.message(v.pipe(v.string(), v.email()), 'No'),
    'Valibot, a pipe of two schemas': v.pipe(v.unknown(), v.object({ id: v.string() })),
    'Valibot, a part of an object': v.pick(v.object({ id: v.number(), more: v.string() }), ['id']),
    'Valibot, inherited entries': v.object(Object.create({ id: v.string() })),
    'Valibot, an object with a bound': v.pipe(v.object({}), v.minEntries(1)),
    'Valibot, an object with a fallback': v.fallback(v.object({ id: v.number() }), { id: 0 }),
    'Valibot, optional fields': v.object({ id: v.optional(v.number()) }),
    'Valibot, a loose object': v.looseObject({}),
  }
  for (const [name, field] of Object.entries(fields)) {
    it(`takes any value of a field, or none, as the library alone would: ${name}`, async () => {
      const { array, object, number } = name.startsWith('Zod') ? z : v
      const schema = array(object({ field, last: number() }))
      const given = [...ODD, [1], [1, 2], { id: 1, more: 2 }].map((field) => ({ field, last: 1 }))
      const rows = [{ last: 1 }, ...given].map((row) => [row])
      await assertSameBothWays(schema, [...rows, rows.flat(), [{ field: '5', last: 'x' }]])
    })
  }

  it("runs each of Zod's checks of a string or a number as Zod would", async () => {
    const skipped = z.overwrite(() => 'changed')
    skipped._zod.def.when = ({ value }) => value === ''
    const schemas = [
      z.int(),
      z.int32().min(1).max(10).multipleOf(2),
      z.number().int().positive(),
      z.coerce.number().max(5),
      z.string().min(2).max(3),
      z.string().trim().min(2).toUpperCase(),
      z.string().min(2).trim().regex(/^a/),
      z.string().check(z.url({ normalize: true }), z.describe('A link')),
      z.string().check(skipped),
      mini.string().check(mini.trim(), mini.length(2)),
      mini.int().check(mini.gte(2)),
    ]
    const texts = ['a', ' a ', 'ab', ' ab ', 'abcd', 'ba', 'HTTP://example.com']
    const rows = [...ODD, ...texts, -2, 0, 1, 1.5, 2, 3, 12, 2 ** 31, 2 ** 53].map((one) => [one])
    for (const schema of schemas) await assertSameBothWays(z.array(schema), rows)
  })

  it("follows the libraries' global settings, also those that come after the first request", async () => {
    const rule = v.pipe(v.string(), v.minLength(5), v.email())
    const [given, langs] = [{ a: 'x', b: 'y', list: [] }, []]
    const list = v.pipe(
      v.array(rule),
      v.minLength(1, ({ lang }) => (langs.push(lang), 'Too few')),
    )
    const schemas = [
      v.object({ a: rule, b: rule, list }),
      z.object({ a: z.email(), b: z.int().min(5) }),
    ]
    const pairs = schemas.map((one) => [true, false].map((how) => standardReader(one, 'json', how)))
    const { localeError } = z.config()
    v.setSpecificMessage(v.email, 'Ei osoite', 'fi')
    const changes = [
      () => {},
      () => v.setGlobalConfig({ lang: 'fi' }),
      () => v.setGlobalConfig({ abortPipeEarly: true }),
      () => v.setGlobalConfig({ abortEarly: true }),
      () => z.config(z.locales.fi()),
    ]
    const seen = new Set()
    try {
      for (const change of changes) {
        change()
        langs.length = 0
        for (const [compiled, interpreted] of pairs) {
          expect(compiled(given)).to.deep.equal(interpreted(given))
          seen.add(JSON.stringify(compiled(given)))
        }
        expect(langs.filter((lang) => lang !== v.getGlobalConfig().lang)).to.deep.equal([])
      }
    } finally {
      v.deleteGlobalConfig()
      v.deleteSpecificMessage(v.email, 'fi')
      z.config({ localeError })
    }
    expect(seen.size).to.equal(6)
  })

  it('reads a Zod schema that contains itself', async () => {
    const Tree = z.object({
      id: z.int(),
      get children() {
        return z.array(Tree).max(2)
      },
    })
    const leaf = (id) => ({ id, children: [] })
    const trees = [[leaf(1)], [leaf('x'), leaf(1.5)], [leaf(1), leaf('x'), leaf(3)]]
    await assertSameBothWays(
      Tree,
      trees.map((children) => ({ id: 0, children: [{ id: 0, children }] })),
    )
  })

  it('does not look past a Zod number that is derived, or whose run is replaced', () => {
    const { run } = z.never()._zod
    const Closed = z.core.$constructor('Closed', (instance, def) => {
      z.ZodNumber.init(instance, def)
      instance._zod.run = run
    })
    const replaced = z.int()
    replaced._zod.run = run
    for (const schema of [new Closed(z.number().min(0).def), replaced]) {
      assertNever(z.array(schema), [1])
    }
  })

  it('does not look past a schema that wraps or extends an object', () => {
    const plain = v.object({ id: v.number() })
    const wrapped = { ...plain, '~run': (given, config) => v.never()['~run'](given, config) }
    const Closed = z.core.$constructor('Closed', z.ZodObject.init)
    const derived = new Closed({ type: 'object', shape: { id: z.number() } })
    derived._zod.run = z.never()._zod.run
    const replaced = z.object({ id: z.number() })
    replaced._zod.run = z.never()._zod.run
    const ownObject = (entries) => ({ ...wrapped, entries, reference: ownObject })
    const pipe = { ...v.pipe(plain, v.description('A row')), '~run': wrapped['~run'] }
    const rows = [wrapped, ownObject(plain.entries), pipe].map((row) => v.array(row))
    for (const schema of [...rows, z.array(derived), z.array(replaced)]) {
      assertNever(schema, [{ id: 1 }])
    }
  })

  it('does not look past a Zod list whose run is replaced', () => {
    for (const list of [z.array(z.number()), z.array(z.number()).min(1)]) {
      list._zod.run = z.never()._zod.run
      assertNever(z.object({ list }), { list: [1] })
    }
  })

  it("calls a user's function once for a reply that turns out to be invalid", async () => {
    let calls = 0
    const count = () => ++calls > 0
    const schemas = [
      z.object({ a: z.number().refine(count), b: z.number() }),
      v.object({ a: v.pipe(v.number(), v.check(count)), b: v.number() }),
    ]
    for (const schema of schemas) {
      expect(await outcomeOf(standardWriter(schema), { a: 1, b: 'x' })).to.have.key('thrown')
    }
    expect(calls).to.equal(2)
  })

  it('makes a default once for a valid reply, whatever JSON leaves out of it', () => {
    const given = { made: {}, list: [undefined, () => {}], other: () => {} }
    let made = 0
    const next = () => ++made
    const schemas = [
      [z, z.number().default(next)],
      [v, v.optional(v.number(), next)],
    ].map(([{ object, array, any }, id]) =>
      object({ made: object({ id }), list: array(any()), other: any() }),
    )
    expect(schemas.map((schema) => standardWriter(schema)(given))).to.deep.equal([
      '{"made":{"id":1},"list":[null,null]}',
      '{"made":{"id":2},"list":[null,null]}',
    ])
  })

  it('leaves a lazy schema alone until a value reaches it', () => {
    const unready = v.lazy(() => expect.fail('It was asked for.'))
    const schema = v.object({ a: v.optional(v.object({ b: unready })) })
    expect(standardWriter(schema)({})).to.equal('{}')
  })

  it('is done without where code generation is forbidden', function () {
    this.timeout(120_000)
    const flags = ['--disallow-code-generation-from-strings', '--import=tsx/esm']
    const script = `
      import fc from 'fast-check'
      import { readerOf, writerOf } from './src/schema/codec.ts'
      import { BUILDERS } from './test/schema/secrets/builders.ts'
      import { cases, valueFor } from './test/schema/secrets/plans.ts'
      const pairs = []
      for (const build of Object.values(BUILDERS)) {
        for (const { plan, seed } of fc.sample(cases, { seed: 1, numRuns: 5 })) {
          const [body, reply] = ['body', 'reply'].map((use) => valueFor(plan, seed, use))
          const schema = build(plan)
          pairs.push([await readerOf(schema, 'json')(body.given), body.kept])
          pairs.push([JSON.parse(await writerOf(schema)(reply.given)), reply.kept])
        }
      }
      console.log(JSON.stringify(pairs))`
    const printed = execFileSync(process.execPath, [...flags, '--input-type=module', '-e', script])
    const pairs = JSON.parse(String(printed))
    expect(pairs).to.have.length(60)
    for (const [got, expected] of pairs) expect(got).to.deep.equal(expected)
  })
})
