// Throughput beside other frameworks, on three jobs.
import { jobs } from './http/jobs.mjs'
import { throughput } from './http/load.mjs'
import { atLeast, judge, rounded, runIfMain } from './targets.mjs'

const SERVED = 'yupera, serve(api)'
const MOUNTED = 'yupera, express().use(api)'

const servers = [
  { name: 'node:http, no validation', file: 'node', validates: false },
  { name: SERVED, file: 'yupera' },
  { name: 'Fastify', file: 'fastify' },
  { name: 'Hono with Zod', file: 'hono' },
  { name: MOUNTED, file: 'yupera', options: { mounted: true } },
  { name: 'Express, no validation', file: 'express', validates: false },
  { name: 'Express with Yup by hand', file: 'express-yup' },
  { name: 'express-zod-api', file: 'express-zod-api', unwrap: ({ data }) => data.items ?? data },
  { name: 'typera', file: 'typera' },
].map((server) => ({ validates: true, ...server }))

const targets = [
  [SERVED, 'Fastify', 0.9],
  [SERVED, 'Hono with Zod', 1],
  [MOUNTED, 'Express, no validation', 1.1],
  [MOUNTED, 'express-zod-api', 1],
  [MOUNTED, 'typera', 1],
]

export async function run() {
  const rates = await throughput(servers, jobs)
  console.log('Thousands of requests for each second of server CPU time')
  console.table(
    Object.entries(rates).map(([server, { one, list, post }]) => ({
      server,
      one: rounded(one),
      list: rounded(list),
      post: rounded(post),
    })),
  )
  return judge(
    targets.flatMap(([ours, peer, bound]) =>
      Object.keys(jobs).map((job) => [
        `${job}: ${ours} to ${peer}`,
        rates[ours][job] / rates[peer][job],
        atLeast(bound),
      ]),
    ),
  )
}

await runIfMain(import.meta, run)
