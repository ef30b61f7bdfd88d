// What the worst bodies cost a server that has default limits and a heap of 256 MiB, for every body
// step and schema library. Name schemas to run only those: node bench/hostile.mjs zod parsers
import assert from 'node:assert/strict'
import { fork } from 'node:child_process'
import { once } from 'node:events'
import { connect } from 'node:net'
import { buffer } from 'node:stream/consumers'
import { AGAINST_PARSERS, AGAINST_SCHEMAS, ordinary } from './hostile/bodies.mjs'
import { SCHEMAS } from './hostile/schemas.mjs'
import { rounded, runIfMain } from './targets.mjs'

const MAX_PROBLEM = 64 * 1024
const MAX_COST = 5
// "About ten times", with room for the garbage collector.
const MAX_GROWTH = 15
const ROUNDS = 3
// A request is not repeated once it has had this much CPU time, which evens out noise as well.
const ENOUGH_MS = 1000

async function start(schema) {
  const child = fork(new URL('hostile/server.mjs', import.meta.url), [schema], {
    execArgv: ['--max-old-space-size=256'],
    stdio: ['ignore', 'inherit', 'ignore', 'ipc'],
  })
  const exited = once(
    child.on('error', () => undefined),
    'exit',
  ).catch(() => undefined)
  const died = exited.then(() => assert.fail(`The server for ${schema} has died.`))
  const heard = async () => (await Promise.race([once(child, 'message'), died]))[0]
  return {
    port: await heard(),
    cpu: () => (child.send('cpu'), heard()),
    stop: () => (child.kill('SIGKILL'), exited),
  }
}

/** The bytes of a request. */
function written(path, { type, body, encoding = 'identity' }, bytewise) {
  const bytes = Buffer.from(body)
  const length = bytewise ? 'Transfer-Encoding: chunked' : `Content-Length: ${bytes.length}`
  const head =
    `POST /${path} HTTP/1.1\r\nHost: a\r\nConnection: close\r\n${length}\r\n` +
    `Content-Type: ${type}\r\nContent-Encoding: ${encoding}\r\n\r\n`
  if (!bytewise) return Buffer.concat([Buffer.from(head), bytes])
  const chunks = Buffer.alloc(6 * bytes.length, '1\r\n?\r\n')
  bytes.forEach((byte, index) => (chunks[6 * index + 3] = byte))
  return Buffer.concat([Buffer.from(head), chunks, Buffer.from('0\r\n\r\n')])
}

/** The reply to a request, and the least and the mean CPU time that it took, in milliseconds. */
async function measure(server, request, rounds = ROUNDS) {
  const times = []
  let [reply, total] = [undefined, 0]
  while (times.length < rounds && total < ENOUGH_MS) {
    const before = await server.cpu()
    const socket = connect(server.port, '127.0.0.1')
    socket.setTimeout(60_000, () => socket.destroy(new Error('No answer.'))).write(request)
    reply = await buffer(socket)
    times.push((await server.cpu()) - before)
    total += times.at(-1)
  }
  const status = Number(reply.toString('latin1', 9, 12))
  const mean = total / times.length
  return {
    cpu: Math.min(...times),
    mean,
    status,
    size: reply.length - reply.indexOf('\r\n\r\n') - 4,
  }
}

async function judge(server, usual, { step, build, bytewise }) {
  const whole = build(1)
  // Ten of these leave as much garbage as the whole, though few of them pay for collecting it.
  const tenth = await measure(server, written(step, build(0.1), bytewise), 10)
  const { cpu, status, size } = await measure(server, written(step, whole, bytewise))
  const [cost, growth] = [cpu / usual, cpu / tenth.mean]
  const row = {
    status,
    bytes: size,
    ms: rounded(cpu),
    cost: rounded(cost),
    growth: rounded(growth),
  }
  const isSound = status < 500 && size <= MAX_PROBLEM && growth <= MAX_GROWTH
  if (cost <= MAX_COST) return { ...row, holds: isSound }

  const bare = { type: 'a/b', body: whole.text ?? whole.body }
  const node = await measure(server, written(bytewise ? 'drain' : 'parse', bare, bytewise))
  return { ...row, '× Node': rounded(cpu / node.cpu), holds: false }
}

async function tableOf(schema, bodies) {
  let server = await start(schema)
  const [table, usual] = [{}, {}]
  try {
    for (const step of new Set(bodies.map(({ step }) => step))) {
      const { cpu, status } = await measure(server, written(step, ordinary(step)), 2 * ROUNDS)
      usual[step] = cpu
      table[`${step}: ordinary rows`] = { status, ms: rounded(cpu), holds: status === 204 }
    }
    for (const body of bodies) {
      table[`${body.step}: ${body.name}`] = await judge(server, usual[body.step], body).catch(
        async () => {
          await server.stop()
          server = await start(schema)
          return { status: 'none', holds: false }
        },
      )
    }
  } finally {
    await server.stop()
  }
  return table
}

export async function run() {
  const all = ['parsers', ...Object.keys(SCHEMAS)]
  const named = process.argv.slice(2)
  assert.ok(
    named.every((name) => all.includes(name)),
    `There are only: ${all.join(', ')}.`,
  )
  console.log(
    `Targets: an answer of at most ${MAX_PROBLEM} bytes; cost (CPU time over that of 1 MiB of ` +
      `ordinary rows) up to ${MAX_COST};\ngrowth (over that of a tenth of the body) up to ` +
      `${MAX_GROWTH}. Where the cost misses, "× Node" is the time over that of\nonly receiving ` +
      'the same text and giving it to JSON.parse.',
  )
  let holds = true
  for (const name of named.length > 0 ? named : all) {
    const table = await (name === 'parsers'
      ? tableOf('yup', AGAINST_PARSERS)
      : tableOf(name, AGAINST_SCHEMAS))
    console.log(name)
    console.table(table, ['status', 'bytes', 'ms', 'cost', 'growth', '× Node', 'holds'])
    holds &&= Object.values(table).every((row) => row.holds)
  }
  return holds
}

await runIfMain(import.meta, run)
