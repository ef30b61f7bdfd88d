// Times readers and writers alone, with no request around them.
import { fileURLToPath } from 'node:url'
import { rolldown } from 'rolldown'

// They are not exported, so they are bundled here as the build bundles them.
const bundle = await rolldown({
  input: fileURLToPath(new URL('../src/schema/codec.ts', import.meta.url)),
  platform: 'node',
  external: ['yup'],
})
const { output } = await bundle.generate({ paths: { yup: import.meta.resolve('yup') } })
export const { readerOf, writerOf } = await import(
  `data:text/javascript,${encodeURIComponent(output[0].code)}`
)

const ROUNDS = 9
const ROUND_MICROSECONDS = 60_000

export const total = ({ user, system }) => user + system

/** The CPU time in microseconds that this process takes for so many calls of a job. */
function timeHere(job, calls) {
  const start = process.cpuUsage()
  for (let call = 0; call < calls; call++) timeHere.sink = job()
  return total(process.cpuUsage(start))
}

/** The median time of one call of each job, from interleaved rounds. */
export async function measure(jobs, time = timeHere) {
  const entries = []
  for (const [name, job] of Object.entries(jobs)) {
    await time(job, 20)
    let calls = 1
    while ((await time(job, calls)) < ROUND_MICROSECONDS) calls *= 2
    entries.push({ name, job, calls, times: [] })
  }
  for (let round = 0; round < ROUNDS; round++) {
    for (const { job, calls, times } of entries) times.push((await time(job, calls)) / calls)
  }
  const median = (times) => times.sort((a, b) => a - b)[ROUNDS >> 1]
  return Object.fromEntries(entries.map(({ name, times }) => [name, median(times)]))
}

export const row = (job, microseconds, ratio, of, target) => ({
  job,
  µs: Number(microseconds.toPrecision(3)),
  ratio: Number(ratio.toPrecision(3)),
  of,
  ...target?.(ratio),
})

/** Prints the rows, and says whether every target holds. */
export function printRows(rows) {
  console.table(Object.fromEntries(rows.map(({ job, ...figures }) => [job, figures])))
  return rows.every(({ holds = true }) => holds)
}
