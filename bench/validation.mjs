// What checking and writing values costs, in CPU time.
import Ajv from 'ajv'
import addFormats from 'ajv-formats'
import fastJson from 'fast-json-stringify'
import assert from 'node:assert/strict'
import { fork } from 'node:child_process'
import { once } from 'node:events'
import { fileURLToPath } from 'node:url'
import * as yup from 'yup'
import { z } from 'zod'
import { Body, route, router } from '../dist/index.js'
import { serve } from '../dist/server/index.js'
import { measure, printRows, readerOf, row, total, writerOf } from './yup-timing.mjs'
import { atLeast, atMost } from './targets.mjs'

const SELF = fileURLToPath(import.meta.url)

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

async function validation() {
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
      return result.issues ? undefined : result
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
  const times = await measure(jobs)
  const targets = { yupera: atLeast(50), 'yupera, one custom test': atLeast(10) }
  return Object.entries(times).map(([name, time]) => {
    const base = times[name.includes('custom') ? 'Yup, one custom test' : 'Yup']
    return row(`Order of 20 items: ${name}`, time, base / time, "Yup's speed", targets[name])
  })
}

/** Orders of 100 KiB and 1 MiB as JSON text, each with the number of errors that it must give. */
function bodies() {
  const bytesPerItem = JSON.stringify(orderOf(1000)).length / 1000
  const body = (bytes, isBad = () => false) => {
    const order = orderOf(Math.floor(bytes / bytesPerItem))
    order.items.forEach((item, index, { length }) => isBad(length - index) && (item.qty = 0))
    return JSON.stringify(order)
  }
  return {
    '100 KiB accepted': [body(100 * 1024), 0],
    '1 MiB accepted': [body(2 ** 20), 0],
    '1 MiB, last item refused': [body(2 ** 20, (left) => left === 1), 1],
    '1 MiB, all items refused': [body(2 ** 20, () => true), 100],
  }
}

function sizeRows(what, times, judged = true) {
  return Object.entries(times).map(([name, time]) => {
    const [base, bound] = name.endsWith('refused')
      ? ['1 MiB accepted', 3]
      : ['100 KiB accepted', 12]
    const target = judged && name !== base ? atMost(bound) : undefined
    return row(`${what}: ${name}`, time, time / times[base], `the cost of ${base}`, target)
  })
}

/** The two parts of a request that grow with its body. */
async function sizes() {
  const read = readerOf(Order, 'json')
  const [parsing, checking] = [{}, {}]
  for (const [name, [text, errors]] of Object.entries(bodies())) {
    const value = JSON.parse(text)
    assert.equal(read(value).issues?.length ?? 0, errors, name)
    checking[name] = () => read(value)
    if (!errors) parsing[name] = () => JSON.parse(text)
  }
  return [
    ...sizeRows('JSON.parse alone', await measure(parsing), false),
    ...sizeRows('Check alone', await measure(checking)),
  ]
}

/** Runs in a process of its own, so that the client's time does not count. */
async function serveOrders() {
  const order = route
    .post('/')
    .use(Body(Order))
    .handler(({ body }) => ({ items: body.items.length }))
  const { port } = await serve(router(order), { port: 0, host: '127.0.0.1', logger: false })
  process.on('message', () => process.send(total(process.cpuUsage())))
  process.on('disconnect', () => process.exit())
  process.send(port)
}

async function requests() {
  const server = fork(SELF, ['serve'])
  const answer = async () =>
    (await once(server, 'message', { signal: AbortSignal.timeout(60_000) }))[0]
  const used = () => (server.send('time'), answer())
  const timeInServer = async (job, calls) => {
    const start = await used()
    for (let call = 0; call < calls; call++) await job()
    return (await used()) - start
  }
  try {
    const url = `http://127.0.0.1:${await answer()}/`
    const headers = { 'content-type': 'application/json' }
    const jobs = {}
    for (const [name, [text, errors]] of Object.entries(bodies())) {
      const body = Buffer.from(text)
      jobs[name] = async () => {
        const response = await fetch(url, { method: 'POST', headers, body })
        const reported = (await response.json()).errors?.length ?? 0
        assert.deepEqual([response.status, reported], [errors ? 400 : 200, errors], name)
      }
    }
    return sizeRows('Whole request', await measure(jobs, timeInServer))
  } finally {
    server.kill()
  }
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

  const types = {
    id: 'integer',
    name: 'string',
    email: 'string',
    role: 'string',
    active: 'boolean',
    score: 'number',
  }
  const properties = Object.fromEntries(Object.entries(types).map(([key, type]) => [key, { type }]))
  const stringify = fastJson({
    type: 'array',
    items: { type: 'object', properties, required: Object.keys(types) },
  })
  writers['fast-json-stringify'] = () => stringify(rows)

  const jobs = {}
  for (const [name, text] of Object.entries(writers)) {
    assert.equal(text(), JSON.stringify(users), name)
    // A string built with `+` is not paid for until something reads it.
    jobs[name] = () => Buffer.byteLength(text())
  }
  const times = await measure(jobs)
  const targets = { yupera: atLeast(1) }
  const base = 'fast-json-stringify'
  return Object.entries(times).map(([name, time]) =>
    row(`Write 100 rows: ${name}`, time, times[base] / time, `the speed of ${base}`, targets[name]),
  )
}

/** Prints the table, and returns whether every target holds. Throws if an answer is wrong. */
export async function run() {
  const table = []
  for (const part of [validation, writing, sizes, requests]) table.push(...(await part()))
  return printRows(table)
}

if (process.argv[1] === SELF) {
  if (process.argv[2] === 'serve') await serveOrders()
  else process.exitCode = (await run()) ? 0 : 1
}
