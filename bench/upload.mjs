// What an upload adds to the peak memory of a server. Each one goes to a new process on loopback.
import assert from 'node:assert/strict'
import { fork } from 'node:child_process'
import { createHash, randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { request } from 'node:http'
import { json } from 'node:stream/consumers'
import { pipeline } from 'node:stream/promises'
import { fileURLToPath } from 'node:url'

const SELF = fileURLToPath(import.meta.url)
const MiB = 2 ** 20
const [SMALL, LARGE] = [100, 1024]
const [MAX_ADDED, MAX_GROWTH] = [100, 1.25]
const ROUNDS = 3

const BOUNDARY = 'bench-boundary-5f0c1d'
const STEPS = {
  Form: {
    type: `multipart/form-data; boundary=${BOUNDARY}`,
    before: `--${BOUNDARY}\r\nContent-Disposition: form-data; name="doc"; filename="a.bin"\r\n\r\n`,
    after: `\r\n--${BOUNDARY}--\r\n`,
  },
  BodyStream: { type: 'application/octet-stream', before: '', after: '' },
}

async function serve() {
  const { default: express } = await import('express')
  const { BodyStream, file, Form, route, router } = await import('../dist/index.js')
  const limit = 2 * LARGE * MiB
  // Reading every byte back is part of the measure, and shows that they all arrived.
  const summary = async (chunks) => {
    const hash = createHash('sha1')
    for await (const chunk of chunks) hash.update(chunk)
    return { hash: hash.digest('hex'), peak: process.resourceUsage().maxRSS / 1024 }
  }
  const api = router(
    route
      .post('/Form')
      .use(Form({ doc: file().required() }, { limit }))
      .handler(({ body }) => summary(body.doc.stream())),
    route
      .post('/BodyStream')
      .use(BodyStream({ limit }))
      .handler(({ stream }) => summary(stream)),
  )
  const server = express().use(api).listen(0, '127.0.0.1')
  await once(server, 'listening')
  process.once('disconnect', () => process.exit()).send(server.address().port)
}

/** Uploads `size` MiB, and gives the server's peak memory so far, in MiB. */
async function upload(port, step, size) {
  const { type, before, after } = STEPS[step]
  const [block, hash] = [randomBytes(MiB), createHash('sha1')]
  function* body() {
    yield before
    for (let sent = 0; sent < size; sent++) {
      hash.update(block)
      yield block
    }
    yield after
  }
  const sending = request(`http://127.0.0.1:${port}/${step}`, {
    method: 'POST',
    headers: { 'content-type': type, 'content-length': before.length + size * MiB + after.length },
    signal: AbortSignal.timeout(240_000),
  })
  const [[response]] = await Promise.all([once(sending, 'response'), pipeline(body, sending)])
  const answer = await json(response)
  assert.equal(answer.hash, hash.digest('hex'), JSON.stringify(answer))
  return answer.peak
}

async function addedBy(step, size) {
  const child = fork(SELF, ['serve'])
  const exited = once(child, 'exit')
  try {
    const died = exited.then(() => assert.fail('The server did not start.'))
    const [port] = await Promise.race([once(child, 'message'), died])
    const idle = await upload(port, step, 0)
    return (await upload(port, step, size)) - idle
  } finally {
    child.kill()
    await exited
  }
}

/** A peak depends on when the garbage collector happens to run. */
async function medianAddedBy(step, size) {
  const peaks = []
  while (peaks.length < ROUNDS) peaks.push(await addedBy(step, size))
  return peaks.sort((a, b) => a - b)[(ROUNDS - 1) / 2]
}

/** Prints the table, and returns whether the targets hold. */
export async function run() {
  const table = {}
  for (const step of Object.keys(STEPS)) {
    const [small, large] = [await medianAddedBy(step, SMALL), await medianAddedBy(step, LARGE)]
    table[step] = {
      'MiB added by 100 MiB': Number(small.toFixed(1)),
      'MiB added by 1 GiB': Number(large.toFixed(1)),
      ratio: Number((large / small).toFixed(2)),
      holds: large < MAX_ADDED && large <= small * MAX_GROWTH,
    }
  }
  console.log(
    `Peak memory, median of ${ROUNDS}. Targets: under ${MAX_ADDED} MiB, ratio up to ${MAX_GROWTH}.`,
  )
  console.table(table)
  return Object.values(table).every(({ holds }) => holds)
}

if (process.argv[1] === SELF) {
  if (process.argv[2] === 'serve') await serve()
  else if (!(await run())) process.exitCode = 1
}
