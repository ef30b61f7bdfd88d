// The jobs of http.mjs over one connection, where serve() has no requests to read together.
import { jobs } from './http/jobs.mjs'
import { ratioOf, throughput } from './http/load.mjs'
import { rounded, runIfMain } from './targets.mjs'

const server = (file, library) => ({
  name: library ? `${file} with ${library}` : file,
  file,
  options: { library },
  validates: true,
})

const pairs = [
  [server('yupera', 'yup'), server('fastify')],
  [server('yupera', 'zod'), server('hono', 'zod')],
]

export async function run() {
  const alone = Object.entries(jobs).map(([name, job]) => [name, { ...job, connections: 1 }])
  const rates = await throughput(pairs.flat(), Object.fromEntries(alone))
  console.log('Ratios over one connection, which have no target')
  console.table(
    pairs.map(([ours, peer]) => ({
      servers: `${ours.name} to ${peer.name}`,
      ...Object.fromEntries(
        alone.map(([job]) => [job, rounded(ratioOf(rates[ours.name][job], rates[peer.name][job]))]),
      ),
    })),
  )
  return true
}

await runIfMain(import.meta, run)
