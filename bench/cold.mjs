// The time from a new process to the first reply of an app of 100 routes, on one core.
import assert from 'node:assert/strict'
import { jobs } from './http/jobs.mjs'
import { median, start } from './http/load.mjs'
import { atMost, judge, rounded, runIfMain } from './targets.mjs'

const ROUNDS = Number(process.env.ROUNDS ?? 7)

// Each has 5 routes for the jobs. The others have a parameter, a query and a reply of their own.
const servers = [
  { name: 'serve(api) with Yup', file: 'yupera', library: 'yup' },
  { name: 'serve(api) with Zod', file: 'yupera', library: 'zod' },
  { name: 'Fastify', file: 'fastify' },
  { name: 'Hono with Zod', file: 'hono', library: 'zod' },
].map(({ library, ...server }) => ({ ...server, options: { library, moreRoutes: 95 } }))

async function coldStart(server) {
  const before = performance.now()
  const { url, ask, stop } = await start(server)
  try {
    const answer = await (await fetch(url + jobs.one.path)).json()
    const elapsed = performance.now() - before
    assert.deepEqual(answer, jobs.one.answer, server.name)
    return { elapsed, cpu: (await ask('cpu')) * 1000 }
  } finally {
    await stop()
  }
}

export async function run() {
  const starts = servers.map(() => [])
  // The first round only fills the disk's cache.
  for (const server of servers) await coldStart(server)
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, server] of servers.entries()) starts[index].push(await coldStart(server))
  }
  const rows = servers.map(({ name }, index) => ({
    server: name,
    elapsed: rounded(median(starts[index].map(({ elapsed }) => elapsed))),
    cpu: rounded(median(starts[index].map(({ cpu }) => cpu))),
  }))
  console.log('Milliseconds from a new process to its first reply')
  console.table(rows)
  const [yup, zod, fastify] = rows
  return judge(
    [yup, zod].map(({ server, elapsed }) => [
      `Cold start of ${server} to Fastify`,
      elapsed / fastify.elapsed,
      atMost(1),
    ]),
  )
}

await runIfMain(import.meta, run)
