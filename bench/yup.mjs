// What the schemas of yupera/yup cost beside plain objects and Zod, and what the interpreter costs
// beside plain Yup, in CPU time.
import assert from 'node:assert/strict'
import { array, boolean, lazy, number, object, string } from 'yup'
import { z } from 'zod'
import { literal, record, variant } from '../dist/yup/index.js'
import { measure, printRows, readerOf, row, writerOf } from './yup-timing.mjs'
import { atLeast, atMost, runIfMain } from './targets.mjs'

const hundred = (make) => Array.from({ length: 100 }, (_, index) => make(index))
const parsed = (value) => JSON.parse(JSON.stringify(value))

/** Each subject is a schema and a value for it. Ours and Zod's share theirs. */
async function compare(what, { ours, plain, zod }) {
  const reads = { Zod: () => zod.parse(ours.value) }
  const writes = { Zod: () => JSON.stringify(zod.parse(ours.value)) }
  for (const [name, { schema, value }] of Object.entries({ ours, plain })) {
    const [read, write] = [readerOf(schema, 'json'), writerOf(schema)]
    assert.deepEqual(read(value), value)
    assert.equal(write(value), JSON.stringify(value))
    reads[name] = () => read(value)
    writes[name] = () => write(value)
  }
  assert.equal(writes.Zod(), writes.ours())
  // A string built with `+` is not paid for until something reads it.
  for (const [name, text] of Object.entries(writes)) writes[name] = () => Buffer.byteLength(text())

  const rows = []
  for (const [verb, jobs] of Object.entries({ Read: reads, Write: writes })) {
    const { ours, plain, Zod } = await measure(jobs)
    rows.push(
      row(`${verb} ${what}`, ours, ours / plain, 'the cost of plain objects', atMost(1.5)),
      row(`${verb} ${what}: Zod`, Zod, Zod / ours, 'our cost', atLeast(1)),
    )
  }
  return rows
}

function variants() {
  const [id, text, amount, flag] = [number().integer(), string(), number(), boolean()].map((one) =>
    one.required(),
  )
  const Plain = object({
    kind: string().oneOf(['post', 'link', 'poll']).required(),
    id,
    title: text,
    likes: amount,
    open: flag,
  })
  const Item = variant('kind', [
    object({ kind: literal('post'), id, title: text, likes: amount, open: flag }),
    object({ kind: literal('link'), id, label: text, opens: amount, safe: flag }),
    object({ kind: literal('poll'), id, query: text, votes: amount, done: flag }),
  ])
  const members = [
    ['post', 'title', 'likes', 'open'],
    ['link', 'label', 'opens', 'safe'],
    ['poll', 'query', 'votes', 'done'],
  ]
  const rowOf = (id, [, text, amount, flag]) => ({
    kind: members[id % 3][0],
    id,
    [text]: `Item number ${id}`,
    [amount]: id * 3,
    [flag]: id % 2 === 0,
  })
  const zodMembers = members.map(([kind, text, amount, flag]) =>
    z.object({
      kind: z.literal(kind),
      id: z.int(),
      [text]: z.string().min(1),
      [amount]: z.number(),
      [flag]: z.boolean(),
    }),
  )
  return compare('100 rows of a variant', {
    ours: { schema: array(Item), value: parsed(hundred((id) => rowOf(id, members[id % 3]))) },
    plain: { schema: array(Plain), value: parsed(hundred((id) => rowOf(id, members[0]))) },
    zod: z.array(z.discriminatedUnion('kind', zodMembers)),
  })
}

function records(what, values, zodValues, valueOf) {
  const value = parsed(Object.fromEntries(hundred((index) => [`sku-${index}`, valueOf(index)])))
  const fields = Object.fromEntries(Object.keys(value).map((key) => [key, values]))
  return compare(`a record of 100 ${what}`, {
    ours: { schema: record(values), value },
    plain: { schema: object(fields), value },
    zod: z.record(z.string(), zodValues),
  })
}

/** The writer keeps the text of the last keys, which is no help to a record of ids. */
async function changingKeys() {
  const values = [0, 100].map((from) =>
    parsed(Object.fromEntries(hundred((index) => [`sku-${from + index}`, index * 3]))),
  )
  const [write, zod] = [
    writerOf(record(number().min(0).required())),
    z.record(z.string(), z.number().min(0)),
  ]
  const both = (text) => () =>
    Buffer.byteLength(text(values[0])) + Buffer.byteLength(text(values[1]))
  const { ours, Zod } = await measure({
    ours: both(write),
    Zod: both((value) => JSON.stringify(zod.parse(value))),
  })
  return row(
    'Write a record of 100 numbers, other keys each time',
    ours / 2,
    Zod / ours,
    "Zod's speed",
    atLeast(1),
  )
}

/** Fields that only the interpreter can check, in the smallest items that a sender can write. */
async function interpreted() {
  const tested = () => string().test((text) => text !== 'no')
  const items = {
    'three tests': object({ a: tested(), b: tested(), c: tested() }),
    'lazy of the value': lazy((item) => object({ a: item.b ? number() : string() })),
    'when with an inline test': object({
      a: string().when('b', (_, schema) => schema.test((text) => text !== 'no')),
    }),
  }
  const value = parsed(Array(1000).fill({}))
  const rows = []
  for (const [what, item] of Object.entries(items)) {
    const schema = array(item)
    const read = readerOf(schema, 'json')
    assert.deepEqual(read(value), schema.validateSync(value))
    const { ours, Yup } = await measure({
      ours: () => read(value),
      Yup: () => schema.validateSync(value),
    })
    rows.push(row(`1,000 items, ${what}`, ours, Yup / ours, "Yup's speed", atLeast(1)))
  }
  return rows
}

await runIfMain(import.meta, async () =>
  printRows([
    ...(await variants()),
    ...(await records(
      'numbers',
      number().min(0).required(),
      z.number().min(0),
      (index) => index * 3,
    )),
    ...(await records(
      'objects',
      object({ name: string().required(), stock: number().required() }),
      z.object({ name: z.string().min(1), stock: z.number() }),
      (index) => ({ name: `Item number ${index}`, stock: index }),
    )),
    await changingKeys(),
    ...(await interpreted()),
  ]),
)
