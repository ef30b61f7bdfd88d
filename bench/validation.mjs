// Validation and serialisation alone, with no HTTP. After `npm run build`: node bench/validation.mjs
import Ajv from 'ajv'
import addFormats from 'ajv-formats'
import assert from 'node:assert/strict'
import { fileURLToPath } from 'node:url'
import * as yup from 'yup'
import { z } from 'zod'
import { readerOf, writerOf } from '../dist/schema/codec.js'
import { Refusal } from '../dist/schema/contract.js'

const ROUNDS = 9
const ROUND_MICROSECONDS = 60_000

/** The median CPU time of each job in microseconds, from interleaved rounds. */
function measure(jobs) {
  const time = (job, calls) => {
    const start = process.cpuUsage()
    for (let call = 0; call < calls; call++) measure.sink = job()
    const { user, system } = process.cpuUsage(start)
    return user + system
  }
  const entries = Object.entries(jobs).map(([name, job]) => {
    let calls = 1
    while (time(job, calls) < ROUND_MICROSECONDS) calls *= 2
    return { name, job, calls, times: [] }
  })
  for (let round = 0; round < ROUNDS; round++) {
    for (const { job, calls, times } of entries) times.push(time(job, calls) / calls)
  }
  const median = (times) => times.sort((a, b) => a - b)[ROUNDS >> 1]
  return Object.fromEntries(entries.map(({ name, times }) => [name, median(times)]))
}

const row = (job, microseconds, ratio, of) => ({
  job,
  µs: Number(microseconds.toPrecision(3)),
  ratio: Number(ratio.toPrecision(3)),
  of,
})

const itemOf = (index) => ({
  sku: `SKU-${10000 + (index % 500)}`,
  qty: 1 + (index % 9),
  price: 9.5 + (index % 90),
})
const orderOf = (count) => ({
  email: 'ada@example.com',
  note: 'Leave it at the door',
  items: Array.from({ length: count }, (_, index) => itemOf(index)),
})

const Item = yup.object({
  sku: yup.string().min(1).max(32).required(),
  qty: yup.number().integer().min(1).max(1000).required(),
  price: yup.number().min(0).required(),
})
const Order = yup.object({
  email: yup.string().email().required(),
  note: yup.string().max(200),
  items: yup.array(Item).min(1).required(),
})

function ajvOrder() {
  const object = (properties, required) => ({
    type: 'object',
    properties,
    required,
    additionalProperties: false,
  })
  const item = object(
    {
      sku: { type: 'string', minLength: 1, maxLength: 32 },
      qty: { type: 'integer', minimum: 1, maximum: 1000 },
      price: { type: 'number', minimum: 0 },
    },
    ['sku', 'qty', 'price'],
  )
  const order = object(
    {
      email: { type: 'string', format: 'email' },
      note: { type: 'string', maxLength: 200 },
      items: { type: 'array', minItems: 1, items: item },
    },
    ['email', 'items'],
  )
  // The options that Fastify uses.
  const validate = addFormats(
    new Ajv({ coerceTypes: 'array', useDefaults: true, removeAdditional: true }),
  ).compile(order)
  return (value) => (validate(value) ? value : undefined)
}

function zodOrder() {
  const item = z.object({
    sku: z.string().min(1).max(32),
    qty: z.int().min(1).max(1000),
    price: z.number().min(0),
  })
  const order = z.object({
    email: z.email(),
    note: z.string().max(200).optional(),
    items: z.array(item).min(1),
  })
  return (value) => order.safeParse(value).data
}

function validation() {
  const Tested = Order.shape({
    note: Order.fields.note.test('polite', (note) => !note?.includes('!')),
  })
  const plain = (schema) => (value) => {
    try {
      return schema.validateSync(value, { stripUnknown: true })
    } catch {
      return undefined
    }
  }
  const ours = (schema) => {
    const read = readerOf(schema, 'json')
    return (value) => {
      const result = read(value)
      return result instanceof Refusal ? undefined : result
    }
  }
  const validators = {
    Yup: plain(Order),
    yupera: ours(Order),
    'Zod 4': zodOrder(),
    Ajv: ajvOrder(),
    'Yup, one custom test': plain(Tested),
    'yupera, one custom test': ours(Tested),
  }
  const jobs = {}
  for (const [name, validate] of Object.entries(validators)) {
    const order = JSON.parse(JSON.stringify(orderOf(20)))
    assert.deepEqual(validate({ ...order, admin: true }), order, name)
    assert.equal(validate({ ...order, email: 'ada' }), undefined, name)
    assert.equal(validate({ ...order, items: [{ ...itemOf(0), qty: 0 }] }), undefined, name)
    if (name.includes('custom')) assert.equal(validate({ ...order, note: 'Now!' }), undefined, name)
    jobs[name] = () => validate(order)
  }
  const times = measure(jobs)
  return Object.entries(times).map(([name, time]) => {
    const base = times[name.includes('custom') ? 'Yup, one custom test' : 'Yup']
    return row(`Order of 20 items: ${name}`, time, base / time, "Yup's speed")
  })
}

function sizes() {
  const read = readerOf(Order, 'json')
  const bytesPerItem = JSON.stringify(orderOf(1000)).length / 1000
  const bodies = {}
  for (const [size, bytes] of [
    ['100 KiB', 100 * 1024],
    ['1 MiB', 1024 * 1024],
  ]) {
    const count = Math.floor(bytes / bytesPerItem)
    const body = (isBad) => {
      const order = orderOf(count)
      order.items.forEach((item, index) => isBad(index) && (item.qty = 0))
      return JSON.stringify(order)
    }
    bodies[`${size}, accepted`] = [body(() => false), 0]
    bodies[`${size}, last item refused`] = [body((index) => index === count - 1), 1]
    bodies[`${size}, all items refused`] = [body(() => true), 100]
  }

  const parse = (name) => () => JSON.parse(bodies[name][0])
  const { small, large } = measure({
    small: parse('100 KiB, accepted'),
    large: parse('1 MiB, accepted'),
  })
  const floor = row('JSON.parse alone: 1 MiB', large, large / small, 'the cost of 100 KiB')

  const rows = [true, false].flatMap((parsing) => {
    const jobs = {}
    for (const [name, [text, issues]] of Object.entries(bodies)) {
      const value = JSON.parse(text)
      assert.equal(read(value).issues?.length ?? 0, issues, name)
      jobs[name] = parsing ? () => read(JSON.parse(text)) : () => read(value)
    }
    const times = measure(jobs)
    return Object.entries(times).map(([name, time]) => {
      const base = name.endsWith('accepted')
        ? '100 KiB, accepted'
        : name.replace(/,.*/, ', accepted')
      return row(
        `${parsing ? 'Parse and check' : 'Check only'}: ${name}`,
        time,
        time / times[base],
        `the cost of ${base}`,
      )
    })
  })
  return [floor, ...rows]
}

async function writing() {
  const User = yup.object({
    id: yup.number().integer().required(),
    name: yup.string().required(),
    email: yup.string().required(),
    role: yup.string().oneOf(['admin', 'member']).required(),
    active: yup.boolean().required(),
    score: yup.number().required(),
  })
  const users = Array.from({ length: 100 }, (_, id) => ({
    id,
    name: `User number ${id}`,
    email: `user${id}@example.com`,
    role: id % 10 ? 'member' : 'admin',
    active: id % 3 > 0,
    score: id * 1.5,
  }))
  const rows = JSON.parse(
    JSON.stringify(users.map((user) => ({ ...user, passwordHash: 'secret' }))),
  )
  const write = writerOf(yup.array(User).required())
  const writers = {
    'JSON.stringify, no check': () => JSON.stringify(users),
    yupera: () => write(rows),
  }

  // Fastify's serialiser is there once the peers in this folder are installed.
  const fastJson = await import('fast-json-stringify').catch(() => undefined)
  if (fastJson) {
    const types = {
      id: 'integer',
      name: 'string',
      email: 'string',
      role: 'string',
      active: 'boolean',
      score: 'number',
    }
    const properties = Object.fromEntries(
      Object.entries(types).map(([key, type]) => [key, { type }]),
    )
    const stringify = fastJson.default({
      type: 'array',
      items: { type: 'object', properties, required: Object.keys(types) },
    })
    writers['fast-json-stringify'] = () => stringify(rows)
  }

  const jobs = {}
  for (const [name, text] of Object.entries(writers)) {
    assert.equal(text(), JSON.stringify(users), name)
    // A string built with `+` is not paid for until something reads it.
    jobs[name] = () => Buffer.byteLength(text())
  }
  const times = measure(jobs)
  const base = fastJson ? 'fast-json-stringify' : 'JSON.stringify, no check'
  return Object.entries(times).map(([name, time]) =>
    row(`Write 100 rows: ${name}`, time, times[base] / time, `the speed of ${base}`),
  )
}

/** Prints and returns the table. Throws only if an answer is wrong. */
export async function run() {
  const table = [...validation(), ...(await writing()), ...sizes()]
  console.table(Object.fromEntries(table.map(({ job, ...figures }) => [job, figures])))
  return table
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await run()
