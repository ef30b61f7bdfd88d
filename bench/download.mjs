// How much a download to a slow reader adds to a server's peak memory, at 100 MiB and at 1 GiB.
import { fork } from 'node:child_process'
import { once } from 'node:events'
import { mkdtemp, rm, truncate, writeFile } from 'node:fs/promises'
import { get } from 'node:http'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import express from 'express'
import { reply, route, router } from '../dist/index.js'

const SELF = fileURLToPath(import.meta.url)
const MIB = 2 ** 20
const CHUNK = 2 ** 16
const [SMALL, LARGE] = [100, 1024]
const MAX_ADDED_MIB = 100
const MAX_RATIO = 1.25

// Every chunk is new memory, so one that is held back shows.
async function* chunks(mebibytes) {
  for (let sent = 0; sent < mebibytes * MIB; sent += CHUNK) yield Buffer.alloc(CHUNK, 1)
}

const SOURCES = {
  file: (size, folder) => reply.file(String(size), { root: folder }),
  iterable: (size) => reply.stream(chunks(size)),
  'web stream': (size) => reply.stream(ReadableStream.from(chunks(size))),
}

function serve(kind, folder) {
  const api = router(
    route.get('/:size(int)').handler(({ params }) => SOURCES[kind](params.size, folder)),
  )
  const server = express()
    .use(api)
    .listen(0, '127.0.0.1', () => process.send(server.address().port))
  process.on('message', () => {
    process.send({ now: process.memoryUsage.rss(), peak: process.resourceUsage().maxRSS * 1024 })
  })
  process.on('disconnect', () => process.exit())
}

/** Stalls for a second, and then rests after each MiB. */
async function readSlowly(port, size) {
  const [response] = await once(get(`http://127.0.0.1:${port}/${size}`), 'response')
  await sleep(1000)
  let received = 0
  for await (const { length } of response) {
    if ((received % MIB) + length >= MIB) await sleep(8)
    received += length
  }
  if (received !== size * MIB) throw new Error(`${received} bytes arrived, not ${size} MiB.`)
}

/** Peak resident memory over that before the download, in a process that serves nothing else. */
async function addedMib(kind, size, folder) {
  const server = fork(SELF, ['serve', kind, folder], { timeout: 300_000 })
  const gone = once(server, 'exit')
  const answer = async () => {
    const [message] = await Promise.race([once(server, 'message'), gone.then(() => [])])
    if (message === undefined) throw new Error('The server has ended.')
    return message
  }
  const memory = () => (server.send('memory'), answer())
  try {
    const port = await answer()
    const { now } = await memory()
    await readSlowly(port, size)
    return ((await memory()).peak - now) / MIB
  } finally {
    server.kill()
    await gone
  }
}

/** Prints the table, and returns whether memory stays low and does not grow with the size. */
export async function run() {
  const folder = await mkdtemp(join(tmpdir(), 'yupera-download-'))
  try {
    for (const size of [SMALL, LARGE]) {
      await writeFile(join(folder, String(size)), '')
      await truncate(join(folder, String(size)), size * MIB)
    }
    const table = {}
    for (const kind of Object.keys(SOURCES)) {
      const small = await addedMib(kind, SMALL, folder)
      const large = await addedMib(kind, LARGE, folder)
      table[kind] = {
        'MiB added by 100 MiB': Number(small.toFixed(1)),
        'MiB added by 1 GiB': Number(large.toFixed(1)),
        ratio: Number((large / small).toFixed(2)),
        holds: large < MAX_ADDED_MIB && large <= small * MAX_RATIO,
      }
    }
    console.table(table)
    return Object.values(table).every(({ holds }) => holds)
  } finally {
    await rm(folder, { recursive: true })
  }
}

if (process.argv[1] === SELF) {
  if (process.argv[2] === 'serve') serve(...process.argv.slice(3))
  else process.exitCode = (await run()) ? 0 : 1
}
