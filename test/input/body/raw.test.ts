import { expect } from 'chai'
import { once } from 'node:events'
import { request } from 'node:http'
import { text } from 'node:stream/consumers'
import { gzipSync } from 'node:zlib'
import { number } from 'yup'
import { Body, BodyStream, file, Form, RawBody, reply } from 'yupera'
import { gate, until } from '../../server/harness.js'
import {
  closeServers,
  digest,
  JSON_TYPE,
  MiB,
  multipart,
  MULTIPART,
  noise,
  serving,
  URL_ENCODED,
} from './app.js'

describe('RawBody and BodyStream', () => {
  afterEach(closeServers)

  for (const [step, field] of [
    [RawBody, 'raw'],
    [BodyStream, 'stream'],
  ] as const) {
    it(`${step.name} gives a body of any type, inflated, or none`, async () => {
      const app = await serving(step())
      const gzip = { 'content-encoding': 'gzip' }
      expect((await app.post(undefined, ['a', 'b'])).json).to.eql({ [field]: 'ab' })
      expect((await app.post('a/b', gzipSync('ab'), gzip)).json).to.eql({ [field]: 'ab' })
      expect((await app.post(undefined)).json).to.eql({ [field]: '' })
    })

    it(`${step.name} takes only the types that it names`, async () => {
      const app = await serving(step({ type: ['text/csv', 'image/*'] }))
      expect((await app.post('Text/CSV; charset=utf-8', 'a')).status).to.equal(200)
      expect((await app.post('image/png', 'a')).status).to.equal(200)
      for (const type of ['text/plain', undefined]) {
        const { status, json } = await app.post(type, 'a')
        expect([status, json.detail]).to.eql([415, 'The Content-Type must be text/csv or image/*.'])
      }
    })

    it(`${step.name} throws at once on a type that is not a media type`, () => {
      expect(() => step({ type: 'csv' })).to.throw(TypeError, `The type of ${step.name}()`)
    })
  }

  for (const [name, step, type, bytes, body] of [
    ['Body', Body({ n: number() }), JSON_TYPE, Buffer.from('\uFEFF{ "n" : 1.0 }\n'), { n: 1 }],
    ['Form', Form({ n: number() }), URL_ENCODED, Buffer.from('n=%31'), { n: 1 }],
    [
      'a multipart Form',
      Form({ doc: file() }),
      MULTIPART,
      multipart(['name=doc; filename=a', Buffer.of(0, 255)]),
      { doc: { name: 'a', type: '', content: '\0\xff' } },
    ],
  ] as const) {
    it(`RawBody gives the very bytes that ${name} then reads`, async () => {
      const { json } = await (await serving([RawBody(), step])).post(type, bytes)
      expect(json).to.eql({ raw: bytes.toString('latin1'), body })
    })
  }

  it('holds each step that shares a body to its own limit', async () => {
    const app = await serving([RawBody(), Body({ n: number() }, { limit: 5 })])
    expect((await app.post(JSON_TYPE, '{"n":1}')).status).to.equal(413)
  })

  it('logs that no step can read after BodyStream', async () => {
    const app = await serving([BodyStream(), RawBody()])
    expect((await app.post('a/b', 'a')).status).to.equal(500)
    expect(app.errors.join()).to.include('none can read after BodyStream')
  })

  it('BodyStream hands over the first bytes before the last are sent', async () => {
    const first = gate()
    const app = await serving(BodyStream(), {
      handler: ({ stream }) => text(stream.once('data', first.open)),
    })
    const sending = request(app.url, { method: 'POST', agent: false })
    sending.write('a')
    await first.opened
    const [response] = await once(sending.end('b'), 'response')
    expect(await text(response)).to.equal('"ab"')
  })

  for (const [encoding, encode] of [
    ['identity', (bytes: Buffer) => bytes],
    ['gzip', gzipSync],
  ] as const) {
    it(`BodyStream holds back ${encoding} bytes while its reader waits`, async () => {
      const bytes = noise(8 * MiB)
      const app = await serving(BodyStream(), {
        handler: async ({ stream, req }) => {
          await until(() => req.isPaused() && req.socket.isPaused())
          const received = req.socket.bytesRead
          return { received, content: digest(Buffer.concat(await stream.toArray())) }
        },
      })
      const { json } = await app.post('a/b', encode(bytes), { 'content-encoding': encoding })
      expect(json.received).to.be.below(MiB)
      expect(json.content).to.equal(digest(bytes))
    })
  }

  it('BodyStream can be the source of the reply', async () => {
    const app = await serving(BodyStream(), {
      handler: ({ stream }) => reply.stream(stream, { type: 'text/plain' }),
    })
    const sent = 'abc'.repeat(MiB)
    expect(digest((await app.post('a/b', sent)).text)).to.equal(digest(sent))
  })
})
