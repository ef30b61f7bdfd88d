import { expect } from 'chai'
import { gzipSync } from 'node:zlib'
import { array, mixed, string } from 'yup'
import { Body, BodyStream, file, Form, RawBody } from 'yupera'
import { dial, stopAll } from '../../server/harness.js'
import {
  closeServers,
  JSON_TYPE,
  MiB,
  multipart,
  MULTIPART,
  serving,
  URL_ENCODED,
  type Part,
} from './app.js'

describe('body limits', () => {
  afterEach(stopAll)
  afterEach(closeServers)

  const fields = { a: string() }
  const overhead = multipart(['name="a"', '']).length
  const kinds = [
    ['Body', 'body', MiB, JSON_TYPE, (o) => Body(fields, o), (n) => '{}'.padEnd(n)],
    ['Form', 'body', MiB, URL_ENCODED, (o) => Form(fields, o), (n) => 'a='.padEnd(n, 'a')],
    ['RawBody', 'body', MiB, 'a/b', RawBody, (n) => 'a'.repeat(n)],
    ['BodyStream', 'stream', 1024 * MiB, 'a/b', BodyStream, (n) => 'a'.repeat(n)],
    [
      'multipart Form',
      'multipart',
      32 * MiB,
      MULTIPART,
      (o) => Form(fields, o),
      (n) => multipart(['name="a"', 'a'.repeat(n - overhead)]),
    ],
  ] as const
  const past = (limit: number) => `The body is larger than the limit of ${limit} bytes.`

  for (const [name, key, standard, type, step, sized] of kinds) {
    describe(name, () => {
      it(`refuses more than ${standard} bytes by the headers alone`, async () => {
        const { port } = await serving(step({}))
        const head = `Content-Type: ${type}\r\nContent-Length: ${standard + 1}`
        const line = await dial(port, `POST / HTTP/1.1\r\nHost: a\r\n${head}\r\n\r\n`)
        await line.sees('}')
        expect(line.text).to.match(/^HTTP\/1.1 413 /)
        expect(line.text).to.include(past(standard))
      })

      for (const [where, options, limits] of [
        ['on the router', {}, { [key]: 500 }],
        ['on the step, below that of the router', { limit: 500 }, {}],
        ['on the step, above that of the router', { limit: 500 }, { [key]: 10 }],
      ] as const) {
        it(`holds to the byte to a limit ${where}, however the body comes`, async () => {
          const app = await serving(step(options), { limits })
          for (const send of [
            (size: number) => app.post(type, sized(size)),
            (size: number) => app.post(type, [sized(size)]),
            (size: number) => app.post(type, gzipSync(sized(size)), { 'content-encoding': 'gzip' }),
          ]) {
            expect((await send(500)).status).to.equal(200)
            const { status, json } = await send(501)
            expect([status, json.detail]).to.eql([413, past(500)])
          }
          expect(app.errors).to.eql([])
        })
      }

      it('throws at once on a limit that is not a number', () => {
        expect(() => step({ limit: '1mb' as never })).to.throw(TypeError, 'not 1mb')
      })
    })
  }

  it('stops inflating at the limit', async () => {
    // These inflate to 8 GiB, which could not be held.
    const members = Buffer.concat(Array(1024).fill(gzipSync(Buffer.alloc(8 * MiB))))
    const app = await serving(RawBody({ limit: 16 * MiB }))
    expect((await app.post('a/b', members, { 'content-encoding': 'gzip' })).status).to.equal(413)
  })

  it('counts compressed bytes that inflate to nothing', async () => {
    const app = await serving(RawBody({ limit: 100 }))
    const members = Array(200).fill(gzipSync(''))
    expect((await app.post('a/b', members, { 'content-encoding': 'gzip' })).status).to.equal(413)
  })

  const times = (count: number, part: Part) => multipart(...Array<Part>(count).fill(part))
  const nested = (levels: number) => `${'['.repeat(levels)}${']'.repeat(levels)}`
  const deepName = (levels: number) => `a${'[a]'.repeat(levels - 1)}`
  const Files = Form({ a: array(file()) })
  const Any = Form({ a: mixed() })

  for (const [name, key, standard, status, step, type, build] of [
    ['files', 'files', 100, 413, Files, MULTIPART, (n) => times(n, ['name=a; filename=a', 'a'])],
    [
      'undeclared files',
      'files',
      100,
      413,
      Files,
      MULTIPART,
      (n) => times(n, ['name=b; filename=a', '']),
    ],
    ['fields', 'fields', 1000, 400, Any, URL_ENCODED, (n) => 'a=1&'.repeat(n)],
    ['parts', 'fields', 1000, 400, Any, MULTIPART, (n) => times(n, ['name=a', '1'])],
    [
      'empty file inputs',
      'fields',
      1000,
      400,
      Files,
      MULTIPART,
      (n) => times(n, ['name=a; filename=""', '']),
    ],
    ['levels of JSON', 'depth', 64, 400, Body(mixed()), JSON_TYPE, nested],
    ['levels of a name', 'depth', 64, 400, Any, URL_ENCODED, (n) => `${deepName(n)}=1`],
    [
      "levels of a part's name",
      'depth',
      64,
      400,
      Any,
      MULTIPART,
      (n) => times(1, [`name="${deepName(n)}"`, '1']),
    ],
    [
      'levels of a JSON part',
      'depth',
      64,
      400,
      Any,
      MULTIPART,
      (n) => times(1, ['name=a', nested(n - 1), `Content-Type: ${JSON_TYPE}`]),
    ],
  ] as const) {
    for (const [limit, limits] of [
      [standard, {}],
      [3, { [key]: 3 }],
    ] as const) {
      it(`takes ${limit} ${name}, and names the limit at one more`, async () => {
        const app = await serving(step, { limits })
        expect((await app.post(type, build(limit))).status).to.equal(200)
        const answer = await app.post(type, build(limit + 1))
        expect(answer.status).to.equal(status)
        expect(answer.text).to.include(`the limit of ${limit}`)
      })
    }
  }

  it('refuses 500,000 levels of JSON without overflowing the stack', async () => {
    const app = await serving(Body(mixed()))
    expect((await app.post(JSON_TYPE, nested(500_000))).faults).to.eql(['# depth'])
  })

  it('does not hold more text in memory because the limit was raised for files', async () => {
    const app = await serving(Form(fields, { limit: Infinity }))
    const { status, json } = await app.post(MULTIPART, times(1, ['name=a', Buffer.alloc(33 * MiB)]))
    expect(status).to.equal(413)
    expect(json.detail).to.equal(`The form's text is larger than the limit of ${32 * MiB} bytes.`)
  })
})
