import { expect } from 'chai'
import fc from 'fast-check'
import { setImmediate as turn } from 'node:timers/promises'
import { array, number, object, string } from 'yup'
import { file, Form } from 'yupera'
import { readParts } from '../../../src/input/body/read-parts.js'
import { dial, stopAll, until } from '../../server/harness.js'
import { BOUNDARY, closeServers, multipart, MULTIPART, serving, type Part } from './app.js'

const SEED = Number(process.env.SEED ?? 3)
const RUNS = Number(process.env.RUNS ?? 1)

describe('multipart bodies that are cut or corrupted', () => {
  afterEach(stopAll)
  afterEach(closeServers)

  const Upload = Form({
    title: string(),
    docs: array(file().maxSize(200)),
    meta: object({ n: number() }).optional(),
  })

  // Near misses of a boundary are where a splitter goes wrong.
  const scraps = [
    '\r',
    '\n',
    '\r\n',
    '\r\n\r\n',
    '-',
    '--',
    '\r\n--',
    '\r\n--yUpErA',
    'a',
    '"',
    ';',
  ]
  const content = fc.array(fc.constantFrom(...scraps), { maxLength: 8 }).map((all) => all.join(''))
  const part = fc.oneof(
    content.map((text): Part => ['name="title"', text]),
    content.map((text): Part => ['name="docs"; filename="é.png"', text, 'Content-Type: image/png']),
    content.map((text): Part => [`name="docs[]"; filename*=UTF-8''a`, text]),
    fc.constant<Part>(['name="meta"', '{"n":1}', 'Content-Type: application/json']),
  )
  const parts = fc.array(part, { maxLength: 4 })
  const places = fc.array(fc.nat(), { maxLength: 12 })

  const insertion = fc.oneof(
    fc.constantFrom('', ...scraps, `\r\n--${BOUNDARY}`, `\r\n--${BOUNDARY}--`, '\0', '[', ':'),
    fc.uint8Array({ maxLength: 4 }),
  )
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(40), insertion), { minLength: 1, maxLength: 4 })
  const corrupted = fc.tuple(parts, edits).map(([sent, changes]) =>
    changes.reduce(
      (bytes, [place, removed, added]) => {
        const at = place % (bytes.length + 1)
        return Buffer.concat([
          bytes.subarray(0, at),
          Buffer.from(added),
          bytes.subarray(at + removed),
        ])
      },
      multipart(...sent),
    ),
  )

  function split(bytes: Buffer, cuts: number[]): Buffer[] {
    const ends = [...cuts.map((cut) => cut % (bytes.length + 1)), bytes.length].sort(
      (a, b) => a - b,
    )
    return ends.map((end, at) => bytes.subarray(ends[at - 1] ?? 0, end)).filter((b) => b.length > 0)
  }

  /** The content of each part, from chunks that arrive one by one, as a socket cannot promise. */
  async function contentsOf(chunks: Buffer[]): Promise<string[]> {
    async function* arriving() {
      for (const chunk of chunks) yield await turn(chunk)
    }
    const contents: string[] = []
    await readParts(arriving(), BOUNDARY, () => {
      const held: Buffer[] = []
      return {
        write: (chunk) => void held.push(chunk),
        end: () => void contents.push(Buffer.concat(held).toString()),
      }
    })
    return contents
  }

  it('gives the same parts wherever a whole body is split', async () => {
    const property = fc.asyncProperty(parts, places, async (sent, cuts) => {
      const bytes = multipart(...sent)
      const contents = sent.map(([, text]) => text)
      expect(await contentsOf(split(bytes, cuts))).to.eql(contents)
      expect(await contentsOf(split(bytes, [...bytes.keys()]))).to.eql(contents)
    })
    await fc.assert(property, { seed: SEED, numRuns: 100 * RUNS })
  })

  it('splits a corrupted body or refuses it with a 400, wherever it is split', async () => {
    const property = fc.asyncProperty(corrupted, places, async (bytes, cuts) => {
      await contentsOf(split(bytes, cuts)).catch((error) => expect(error.status).to.equal(400))
    })
    await fc.assert(property, { seed: SEED, numRuns: 1500 * RUNS })
  })

  it('answers a corrupted body with a 4xx, unless it is still a form', async () => {
    const app = await serving(Upload)
    const seen = new Set<number | undefined>()
    const property = fc.asyncProperty(corrupted, places, async (bytes, cuts) => {
      const { status } = await app.post(MULTIPART, split(bytes, cuts))
      expect(status).to.be.oneOf([200, 400, 413, 415])
      seen.add(status)
    })
    await fc.assert(property, { seed: SEED, numRuns: 300 * RUNS })
    expect([...seen]).to.include.members([200, 400])
    expect(app.errors).to.eql([])
  })

  it('never runs the handler on a cut body, whether the request ends or the client leaves', async () => {
    let [begun, cleaned, handled] = [0, 0, 0]
    const count = ({ defer }) => void (begun++, defer(() => cleaned++))
    const app = await serving([count, Upload], { handler: () => void handled++ })
    const property = fc.asyncProperty(parts, fc.nat(), async (sent, place) => {
      const whole = multipart(...sent)
      const cut = whole.subarray(0, 1 + (place % (whole.length - 3)))
      const expected = begun + 2
      expect((await app.post(MULTIPART, cut)).status).to.equal(400)

      const headers = `Host: a\r\nContent-Type: ${MULTIPART}\r\nContent-Length: ${whole.length}`
      const { socket } = await dial(app.port, `POST / HTTP/1.1\r\n${headers}\r\n\r\n`)
      socket.end(cut)
      await until(() => cleaned === expected)
    })
    await fc.assert(property, { seed: SEED, numRuns: 100 * RUNS })
    expect([handled, app.errors]).to.eql([0, []])
  })
})
