import { execFile, spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { mkdtemp, rm, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { verify } from './jobs.mjs'

const ROUNDS = Number(process.env.ROUNDS ?? 9)
const SECONDS = 1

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

/** Sends a job's request over 32 connections for so many seconds, and counts the answers. */
export async function load({ name, url }, { path, body }, seconds = SECONDS) {
  const folder = await mkdtemp(join(tmpdir(), 'yupera-bench-'))
  const script = join(folder, 'job.lua')
  const post = `wrk.method = "POST"
    wrk.headers["content-type"] = "application/json"
    wrk.body = [==[${body}]==]`
  try {
    await writeFile(script, body ? post : '')
    const options = ['-t1', '-c32', `-d${seconds}s`, '--timeout', '10s', '-s', script]
    const [command, ...args] = onCore(1, 'wrk', ...options, url + path)
    const { stdout } = await promisify(execFile)(command, args)
    if (/Non-2xx|Socket errors/.test(stdout)) throw new Error(`${name} failed:\n${stdout}`)
    return Number(/(\d+) requests in/.exec(stdout)[1])
  } finally {
    await rm(folder, { recursive: true })
  }
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1]

/** Thousands of requests for each second of server CPU time, by server and job. */
export async function throughput(servers, jobs) {
  const running = []
  try {
    for (const server of servers) running.push(await start(server))
    const cells = Object.entries(jobs).flatMap(([job, request]) =>
      running.map((server) => ({ server, job, request, rates: [] })),
    )
    for (const { server, request } of cells) await verify(server, request)
    for (const { server, request } of cells) await load(server, request, 3) // warms up
    for (let round = 0; round < ROUNDS; round++) {
      for (const { server, request, rates } of round % 2 ? cells.toReversed() : cells) {
        const before = await server.ask('cpu')
        const count = await load(server, request)
        rates.push(count / ((await server.ask('cpu')) - before) / 1000)
      }
    }
    const table = {}
    for (const { server, job, rates } of cells) (table[server.name] ??= {})[job] = median(rates)
    return table
  } finally {
    await Promise.all(running.map((server) => server.stop()))
  }
}
