// What 1,000 routes cost, on a request and at start-up.
import { router } from '../dist/index.js'
import { jobs } from './http/jobs.mjs'
import { median, ratioOf, throughput } from './http/load.mjs'
import { getUser } from './http/servers/yupera.mjs'
import { userSchemas } from './http/schemas/yup.mjs'
import { atLeast, atMost, judge, rounded, runIfMain } from './targets.mjs'

function timed(work) {
  const start = process.cpuUsage()
  const result = work()
  const { user, system } = process.cpuUsage(start)
  return [result, (user + system) / 1000]
}

function startUp() {
  const [schemas, yup] = timed(() => Array.from({ length: 1000 }, userSchemas))
  const [, ours] = timed(() => router(...schemas.map((one, n) => getUser(`/kind${n}/:id`, one))))
  return { yup, ready: yup + ours }
}

export async function run() {
  const rounds = Array.from({ length: 5 }, startUp)
  const [yup, ready] = ['yup', 'ready'].map((key) => median(rounds.map((round) => round[key])))
  const servers = [5, 1000].map((routes) => ({
    name: routes,
    file: 'yupera',
    options: { moreRoutes: routes - 5 },
    validates: true,
  }))
  const { 5: few, 1000: many } = await throughput(servers, { one: jobs.one })
  console.log(
    `Thousand requests a CPU second: ${rounded(median(few.one))} with 5, ${rounded(median(many.one))} with 1,000`,
  )
  console.log(`Milliseconds: ${rounded(yup)} for the schemas, ${rounded(ready)} with the router`)
  return judge([
    [
      'Throughput of the last of 1,000 routes to the last of 5',
      ratioOf(many.one, few.one),
      atLeast(0.9),
    ],
    ['Time to build 1,000 routes to their Yup schemas alone', ready / yup, atMost(2)],
  ])
}

await runIfMain(import.meta, run)
