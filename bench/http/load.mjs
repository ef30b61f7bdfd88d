import { execFile, fork } from 'node:child_process'
import { once } from 'node:events'
import { mkdtemp, rm, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { verify } from './jobs.mjs'

const ROUNDS = Number(process.env.ROUNDS ?? 5)
const SECONDS = 2

/** Starts a server of `servers/` on loopback, in a process of its own. */
export async function start(server) {
  const child = fork(
    new URL('host.mjs', import.meta.url),
    [server.file, JSON.stringify(server.options ?? {})],
    {
      execArgv: ['--expose-gc', ...process.execArgv],
      env: { ...process.env, NODE_ENV: 'production' },
    },
  )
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
    const args = ['-t1', '-c32', `-d${seconds}s`, '--timeout', '10s', '-s', script, url + path]
    const { stdout } = await promisify(execFile)('wrk', args)
    if (/Non-2xx|Socket errors/.test(stdout)) throw new Error(`${name} failed:\n${stdout}`)
    return Number(/(\d+) requests in/.exec(stdout)[1])
  } catch (cause) {
    throw cause.code === 'ENOENT' ? new Error('Install wrk and put it on PATH.', { cause }) : cause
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
    for (const { server, request } of cells) await load(server, request) // warms up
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
