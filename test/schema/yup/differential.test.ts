import { expect } from 'chai'
import fc from 'fast-check'
import { deepStrictEqual } from 'node:assert'
import {
  array,
  boolean,
  date,
  number,
  object,
  string,
  tuple,
  type Schema,
  ValidationError,
} from 'yup'
import { day, decimal, literal, record, union, variant } from 'yupera/yup'
import { Refusal } from '../../../src/schema/contract.js'
import { yupReader, yupWriter } from '../../../src/schema/yup/codec.js'
import { describe as describeSchema } from '../../../src/schema/yup/describe/describe.js'
import { childrenOf } from '../../../src/schema/yup/describe/kinds.js'
import { asText, calls, objectSamples, samples, withValues } from '../../support/schemas.js'

// CASES=1000000 npx mocha --timeout 0 test/schema/yup/differential.test.ts --grep 'same verdict'
const CASES = Number(process.env.CASES ?? 4000)
const VALUES = 20
const settings = {
  seed: Number(process.env.SEED ?? 6),
  numRuns: CASES / VALUES,
  endOnFailure: true,
}

/** All that a caller can observe, the order of keys and the number of tests run included. */
async function outcomeOf(run: (value: unknown) => unknown, value: unknown) {
  calls.tests = 0
  let promised = false
  try {
    const returned = run(value)
    promised = returned instanceof Promise
    const given = await returned
    const result = Buffer.isBuffer(given) ? given.toString() : given
    const accepted = !(result instanceof Refusal)
    return { accepted, result, bytes: JSON.stringify(result), promised, tests: calls.tests }
  } catch (error) {
    return { accepted: false, error: String(error), promised, tests: calls.tests }
  }
}

/** Whether generated code is among the callers when `run` reads an item of the array it is given. */
function runsGeneratedCode(run: (value: unknown) => unknown, item: unknown) {
  let generated = false
  const get = () => {
    generated ||= /^\s+at .*\beval at /m.test(new Error().stack!.split('\n')[2]!)
    return item
  }
  return outcomeOf(run, Object.defineProperty([], 0, { get, enumerable: true })).then(
    () => generated,
  )
}

let interpreted = 0

/** Counts each value that the interpreter reads by this description, or by one inside it. */
function watch(description) {
  const { strip } = description
  if (strip === undefined) return
  // The interpreter asks for it once a value, and generated code never does.
  Object.defineProperty(description, 'strip', { get: () => (interpreted++, strip) })
  childrenOf(description).forEach(watch)
}

describe('compiled and uncompiled code', () => {
  it('give the same verdict, value, errors and bytes', async () => {
    const seen = { accepted: 0, refused: 0 }
    const work = ['json', 'text', 'output'].map((path) => ({ path, fast: 0, slow: 0 }))
    const schemas = fc.oneof(
      samples({ async: true }),
      objectSamples({ async: true }),
      objectSamples({ custom: false }),
    )
    const sources = fc.constantFrom('query', 'header', 'form', 'path')
    await fc.assert(
      fc.asyncProperty(withValues(schemas, VALUES), sources, async ({ schema, values }, source) => {
        const paths = [
          [(compiled: boolean) => yupReader(schema, 'json', compiled), (value: unknown) => value],
          [(compiled: boolean) => yupReader(schema, source, compiled), asText],
          [(compiled: boolean) => yupWriter(schema, compiled), (value: unknown) => value],
        ] as const
        watch(describeSchema(schema))
        for (const [index, [make, prepare]] of paths.entries()) {
          const [fast, slow] = [make(true), make(false)]
          for (const value of values.map(prepare)) {
            const before = JSON.stringify(value)
            interpreted = 0
            const outcome = await outcomeOf(fast, value)
            const leftOver = interpreted
            deepStrictEqual(outcome, await outcomeOf(slow, value))
            if (outcome.accepted) {
              work[index].fast += leftOver
              work[index].slow += interpreted - leftOver
            }
            deepStrictEqual(JSON.stringify(value), before)
            seen[outcome.accepted ? 'accepted' : 'refused']++
          }
        }
      }),
      settings,
    )
    if (process.env.CASES) console.log(seen, work)
    // Otherwise the interpreter was compared with itself.
    for (const { path, fast, slow } of work) expect(fast, path).to.be.below(slow * 0.7)
    expect(Math.min(seen.accepted, seen.refused)).to.be.above((seen.accepted + seen.refused) / 4)
  })

  it('really are two paths', async () => {
    await fc.assert(
      fc.asyncProperty(
        withValues(samples({ custom: false }), 1),
        async ({ schema, values: [value] }) => {
          const list = array(schema)
          for (const compiled of [false, true]) {
            expect(await runsGeneratedCode(yupReader(list, 'json', compiled), value)).to.equal(
              compiled,
            )
            expect(await runsGeneratedCode(yupWriter(list, compiled), value)).to.equal(compiled)
          }
        },
      ),
      { ...settings, numRuns: 100 },
    )
  })

  it('leave nothing of a plain schema to the interpreter', () => {
    const item = object({ id: number().integer().min(1).required(), note: string().nullable() })
    const schema = object({
      items: array(item).min(1).required(),
      pair: tuple([date().required(), boolean().required()]).required(),
      pet: variant('kind', [object({ kind: literal('cat'), born: day() })]),
      prices: record(decimal({ scale: 2 }).min(0), string().length(3)).max(5),
      id: union([number(), string().uuid()]),
      view: string().trim().oneOf(['full', 'short']).default('full'),
    })
    watch(describeSchema(schema))
    const value = {
      items: [
        { id: '1', note: null },
        { id: 2, x: 1 },
      ],
      pair: ['2024-05-01', true],
      pet: { kind: 'cat', born: '2020-02-29', x: 1 },
      prices: { EUR: '1.50' },
      id: 5,
    }
    for (const run of [yupReader(schema, 'json'), yupWriter(schema)]) {
      interpreted = 0
      expect(run(value)).not.to.be.instanceOf(Refusal)
      expect(interpreted).to.equal(0)
    }
  })

  it('leave only the field with a custom test to the interpreter', () => {
    const schema = object({ id: number().required(), name: string().test(() => true) })
    for (const run of [yupReader(schema, 'json'), yupReader(schema, 'query'), yupWriter(schema)]) {
      let callers = ''
      const get = () => ((callers = new Error().stack!.split('\n')[2]!), 1)
      // A container that the interpreter reaches is compiled once it has been used a few times.
      for (let use = 0; use < 10; use++) run(Object.defineProperty({ name: 'a' }, 'id', { get }))
      expect(callers).to.include('eval at')
    }
  })

  it('write every date and string as JSON.stringify does', () => {
    const write = yupWriter(object({ at: date().defined(), text: string().defined() }))
    const recent = fc.date({
      min: new Date(-1000),
      max: new Date('+010000-01-02'),
      noInvalidDate: true,
    })
    const unit = fc.oneof(fc.nat(0x7f), fc.nat(0xffff)).map((code) => String.fromCharCode(code))
    fc.assert(
      fc.property(
        fc.oneof(recent, fc.date({ noInvalidDate: true })),
        fc.string({ unit }),
        (at, text) => {
          expect(String(write({ at, text }))).to.equal(JSON.stringify({ at, text }))
        },
      ),
      { seed: settings.seed, numRuns: 3000 },
    )
  })
})

describe('yupera and plain Yup', () => {
  it('agree on values that no documented difference concerns', async () => {
    let compared = 0
    const withValid = objectSamples({ differences: false, async: true }).chain((sample) =>
      fc.array(sample.valid, { minLength: 5, maxLength: 5 }).map((values) => ({
        ...sample,
        values,
        [fc.toStringMethod]: () => `${sample.source} on ${JSON.stringify(values)}`,
      })),
    )
    await fc.assert(
      fc.asyncProperty(withValid, async ({ schema, source, values }) => {
        // Yup builds an absent optional object from `{}`.
        fc.pre(!/\}\)(\.stripUnknown\(\))?\.(optional|notRequired)\(/.test(source))
        for (const value of values) {
          const ours = await yupReader(schema, 'json')(value)
          const theirs = await (schema as Schema)
            .validate(value, { abortEarly: false })
            .catch((error) => error)
          if (theirs instanceof ValidationError) {
            expect((ours as Refusal).issues.map(({ detail }) => detail)).to.have.members(
              theirs.errors,
            )
          } else {
            deepStrictEqual(JSON.parse(JSON.stringify(ours)), JSON.parse(JSON.stringify(theirs)))
          }
          compared++
        }
      }),
      settings,
    )
    expect(compared).to.equal(settings.numRuns * 5)
  })
})
