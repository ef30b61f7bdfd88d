import { execFile, spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { mkdtemp, rm, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { headersOf, verify } from './jobs.mjs'

// Many short rounds, in turn, so that a drift in the machine's speed falls on every server alike.
// Some rounds are several times slower, as V8 has just shrunk the heap of a server that was idle.
const ROUNDS = Number(process.env.ROUNDS ?? 21)
const SECONDS = 0.38
const CONNECTIONS = 32
const WARM_UP_CPU_SECONDS = 0.7

// Left to the scheduler, the server and wrk share a core now and then, and rounds differ by half.
const canPin = spawnSync('taskset', ['-c', '1', 'true']).status === 0
const onCore = (core, ...command) => (canPin ? ['taskset', '-c', `${core}`, ...command] : command)

if (spawnSync('wrk', ['--version']).error) throw new Error('Install wrk and put it on PATH.')

/** Starts a server of `servers/` on loopback, in a process of its own. */
export async function start(server) {
  const host = fileURLToPath(new URL('host.mjs', import.meta.url))
  const node = [process.execPath, '--expose-gc', ...process.execArgv]
  const [command, ...args] = onCore(
    0,
    ...node,
    host,
    server.file,
    JSON.stringify(server.options ?? {}),
  )
  const child = spawn(command, args, {
    stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
    env: { ...process.env, NODE_ENV: 'production' },
  })
  const exited = once(child, 'exit')
  const died = exited.then(() => Promise.reject(new Error(`${server.name} has exited.`)))
  const answer = async () => (await Promise.race([once(child, 'message'), died]))[0]
  return {
    ...server,
    url: `http://127.0.0.1:${await answer()}`,
    ask: (question) => (child.send(question), answer()),
    stop: () => (child.disconnect(), exited),
  }
}

/** Sends a job's request for so many seconds, and counts the answers. */
export async function load({ name, url }, job, seconds = SECONDS) {
  const folder = await mkdtemp(join(tmpdir(), 'yupera-bench-'))
  const script = join(folder, 'job.lua')
  const lines = [
    ...Object.entries(headersOf(job)).map(([key, value]) => `wrk.headers["${key}"] = "${value}"`),
    ...(job.body ? ['wrk.method = "POST"', `wrk.body = [==[${job.body}]==]`] : []),
  ]
  try {
    await writeFile(script, lines.join('\n'))
    const pace = [`-c${job.connections ?? CONNECTIONS}`, `-d${Math.ceil(seconds)}s`]
    const options = ['-t1', ...pace, '--timeout', '10s', '-s', script]
    const [command, ...args] = onCore(1, 'wrk', ...options, url + job.path)
    const running = promisify(execFile)(command, args)
    // wrk takes whole seconds only, but reports as usual when it is interrupted.
    const timer = setTimeout(() => running.child.kill('SIGINT'), seconds * 1000)
    const { stdout } = await running.finally(() => clearTimeout(timer))
    const count = Number(/(\d+) requests in/.exec(stdout)[1])
    const refused = Number(/Non-2xx or 3xx responses: (\d+)/.exec(stdout)?.[1] ?? 0)
    if (refused !== (job.status >= 400 ? count : 0) || stdout.includes('Socket errors')) {
      throw new Error(`${name} failed:\n${stdout}`)
    }
    return count
  } finally {
    await rm(folder, { recursive: true })
  }
}

async function warmUp(server, job) {
  const end = (await server.ask('cpu')) + WARM_UP_CPU_SECONDS
  for (let tries = 0; tries < 10 && (await server.ask('cpu')) < end; tries++)
    await load(server, job)
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1]

/**
 * The ratio of two lists of rates. Each round is compared with its own, as the machine's speed
 * changes less within a round than between them.
 */
export const ratioOf = (ours, theirs) => median(ours.map((rate, round) => rate / theirs[round]))

/**
 * Thousands of requests for each second of server CPU time, by server, job and round. A server that
 * lists its `jobs` does only those.
 */
export async function throughput(servers, jobs) {
  const running = []
  try {
    for (const server of servers) running.push(await start(server))
    const cells = Object.entries(jobs).flatMap(([job, request]) =>
      running
        .filter((server) => server.jobs?.includes(job) ?? true)
        .map((server) => ({ server, job, request, rates: [] })),
    )
    for (const { server, request } of cells) await verify(server, request)
    // Twice, as one job can undo what the compiler did for another.
    for (const { server, request } of [...cells, ...cells]) await warmUp(server, request)
    for (let round = 0; round < ROUNDS; round++) {
      for (const { server, request, rates } of round % 2 ? cells.toReversed() : cells) {
        const before = await server.ask('cpu')
        const count = await load(server, request)
        rates.push(count / ((await server.ask('cpu')) - before) / 1000)
      }
    }
    const table = Object.fromEntries(servers.map(({ name }) => [name, {}]))
    for (const { server, job, rates } of cells) table[server.name][job] = rates
    return table
  } finally {
    await Promise.all(running.map((server) => server.stop()))
  }
}
