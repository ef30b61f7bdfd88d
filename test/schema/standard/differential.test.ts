// The generated code against the interpreter, which is what runs where code generation is forbidden.
import { execFileSync } from 'node:child_process'
import { expect } from 'chai'
import fc from 'fast-check'
import { z } from 'zod'
import { standardReader, standardWriter } from '../../../src/schema/standard/codec.js'
import { BUILDERS } from '../secrets/builders.js'
import { cases, valueFor } from '../secrets/plans.js'

const options = { seed: Number(process.env.SEED ?? 16), numRuns: Number(process.env.RUNS ?? 40) }

// prettier-ignore
const ODD = [
  undefined, null, NaN, -0, 5n, '5', '', '2024-05-01', true, [], [undefined], [[]], {}, () => {},
  new Date(0), new Date(NaN), new Map([['id', 1]]), new Set(), Buffer.from([255]),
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

const spoilers = fc.array(
  fc.tuple(fc.array(fc.nat(20), { maxLength: 5 }), fc.nat(ODD.length - 1)),
  { minLength: 12, maxLength: 12 },
)

async function outcomeOf(run, value) {
  try {
    return { result: await run(value) }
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

  it('escapes every character as JSON.stringify does, in short and long text', () => {
    const write = standardWriter(z.array(z.string()))
    const units = Array.from({ length: 0x10000 }, (_, unit) => String.fromCharCode(unit))
    const texts = [...units, ...units.slice(0, 128).map((unit) => unit.padStart(50, 'x')), '😀']
    expect(write(texts) === JSON.stringify(texts)).to.equal(true)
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
