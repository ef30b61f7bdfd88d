// Throughput beside other frameworks. For a part of it, name servers and jobs:
//   SERVERS=zod,hono-zod JOBS=list,feed ROUNDS=3 node bench/http.mjs
import { jobs } from './http/jobs.mjs'
import { median, ratioOf, throughput } from './http/load.mjs'
import { atLeast, judge, rounded, runIfMain } from './targets.mjs'

const served = (library) => ({ file: 'yupera', options: { library } })
const mounted = (library) => ({ file: 'yupera', options: { library, mounted: true } })
const hono = (library) => ({ file: 'hono', options: { library } })
const unchecked = { validates: false, jobs: Object.keys(jobs).filter((job) => job !== 'refusal') }
const plainJobs = { jobs: ['one', 'list', 'post'] }

// Those that are compared stand close, and so are timed close together.
const servers = Object.entries({
  node: { title: 'node:http, no validation', file: 'node', ...unchecked },
  typebox: { title: 'serve(api) with TypeBox', ...served('typebox') },
  fastify: { title: 'Fastify', file: 'fastify' },
  yup: { title: 'serve(api) with Yup', ...served('yup') },
  zod: { title: 'serve(api) with Zod', ...served('zod') },
  'hono-zod': { title: 'Hono with Zod', ...hono('zod') },
  valibot: { title: 'serve(api) with Valibot', ...served('valibot') },
  'hono-valibot': { title: 'Hono with Valibot', ...hono('valibot') },
  arktype: { title: 'serve(api) with ArkType', ...served('arktype') },
  joi: { title: 'serve(api) with Joi', ...served('joi') },
  'mounted-zod': { title: 'express().use(api) with Zod', ...mounted('zod') },
  express: { title: 'Express, no validation', file: 'express', ...unchecked },
  'mounted-yup': { title: 'express().use(api) with Yup', ...mounted('yup') },
  'express-yup': { title: 'Express with Yup by hand', file: 'express-yup', ...plainJobs },
  'express-zod-api': {
    title: 'express-zod-api',
    file: 'express-zod-api',
    unwrap: ({ data }) => data.items ?? data,
    ...plainJobs,
  },
  typera: { title: 'typera', file: 'typera', ...plainJobs },
}).map(([name, server]) => ({ name, validates: true, ...server }))

/** The least ratio of one server to another, on every job that both do. */
const targets = [
  ['yup', 'fastify', 1],
  ['typebox', 'fastify', 0.9],
  ['zod', 'hono-zod', 1.2],
  ['valibot', 'hono-valibot', 1.2],
  ['zod', 'yup', 0.6],
  ['valibot', 'yup', 0.6],
  ['mounted-yup', 'express', 1.1],
  ['mounted-zod', 'express', 1.1],
  ['mounted-yup', 'express-zod-api', 1],
  ['mounted-yup', 'typera', 1],
]

/** These are shown, and are no part of the verdict. */
const goals = [['yup', 'node', 0.95]]

function chosen(variable, all) {
  const names = process.env[variable]?.split(',') ?? all
  const unknown = names.find((name) => !all.includes(name))
  if (unknown) throw new Error(`${variable} has no "${unknown}", only: ${all.join(', ')}.`)
  return names
}

const titleOf = (name) => servers.find((server) => server.name === name).title

function ratios(rates, bounds) {
  return bounds.flatMap(([ours, peer, bound]) =>
    Object.entries(rates[ours] ?? {})
      .filter(([job]) => rates[peer]?.[job])
      .map(([job, own]) => [
        `${job}: ${titleOf(ours)} to ${titleOf(peer)}`,
        ratioOf(own, rates[peer][job]),
        atLeast(bound),
      ]),
  )
}

export async function run() {
  const serverNames = chosen(
    'SERVERS',
    servers.map(({ name }) => name),
  )
  const rates = await throughput(
    servers.filter(({ name }) => serverNames.includes(name)),
    Object.fromEntries(chosen('JOBS', Object.keys(jobs)).map((job) => [job, jobs[job]])),
  )
  console.log('Thousands of requests for each second of server CPU time')
  console.table(
    Object.entries(rates).map(([name, byJob]) => ({
      server: titleOf(name),
      ...Object.fromEntries(Object.entries(byJob).map(([job, own]) => [job, rounded(median(own))])),
    })),
  )
  console.log('Goals, which are no part of the verdict')
  judge(ratios(rates, goals))
  console.log('Targets')
  return judge(ratios(rates, targets))
}

await runIfMain(import.meta, run)
