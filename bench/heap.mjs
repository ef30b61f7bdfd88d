// Whether the heap grows with the number of requests.
import { jobs, verify } from './http/jobs.mjs'
import { load, start } from './http/load.mjs'
import { atMost, judge, rounded, runIfMain } from './targets.mjs'

async function send(server, count) {
  let sent = 0
  while (sent < count) for (const job of Object.values(jobs)) sent += await load(server, job, 1)
  return sent
}

export async function run() {
  const server = await start({ name: 'yupera', file: 'yupera', validates: true })
  try {
    for (const job of Object.values(jobs)) await verify(server, job)
    await send(server, 100_000)
    const before = await server.ask('heap')
    const sent = await send(server, 1_000_000)
    const after = await server.ask('heap')
    const [from, to] = [before, after].map((bytes) => rounded(bytes / 2 ** 20))
    console.log(`Heap after collection: ${from} MiB, and ${to} MiB after ${sent} more requests`)
    return judge([['Heap after to heap before', after / before, atMost(1.05)]])
  } finally {
    await server.stop()
  }
}

await runIfMain(import.meta, run)
