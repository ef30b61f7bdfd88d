import { expect } from 'chai'
import { once } from 'node:events'
import { connect } from 'node:net'
import { text } from 'node:stream/consumers'
import { setImmediate as turn } from 'node:timers/promises'
import { number } from 'yup'
import { Bearer, Body, BodyStream, file, Form, RawBody, reply, route, router } from 'yupera'
import { dial, start, stopAll } from '../../server/harness.js'
import { closeServers, JSON_TYPE, MiB, MULTIPART, partHead, serving, type Setup } from './app.js'

describe('a refusal in the middle of an upload', () => {
  afterEach(stopAll)
  afterEach(closeServers)

  // More than the buffers of both ends hold, so that the server must read on for it to be sent.
  const filler = Buffer.alloc(16 * MiB, 'a')
  const Json = Body({ n: number() })
  const Upload = Form({ doc: file().maxSize(1000) })
  const head = (type: string, ...more: string[]) =>
    ['POST / HTTP/1.1', 'Host: a', `Content-Type: ${type}`, ...more, '\r\n'].join('\r\n')

  const refusals: [string, number, unknown, string, string, Setup?][] = [
    ['another type', 415, Json, 'a/b', ''],
    ['an earlier step', 401, [Bearer(), Json], JSON_TYPE, ''],
    ['too much JSON', 413, Json, JSON_TYPE, ''],
    ['a file over its size', 413, Upload, MULTIPART, partHead('name=doc; filename=a')],
    ['a malformed part', 400, Upload, MULTIPART, partHead('nameless')],
    ['a stream over its limit', 413, BodyStream({ limit: 1000 }), 'a/b', ''],
    ['a stream left unread', 409, BodyStream(), 'a/b', '', { handler: () => reply.conflict() }],
    [
      'a stream given up',
      400,
      BodyStream(),
      'a/b',
      '',
      {
        async handler({ stream }) {
          for await (const chunk of stream) return reply.badRequest(`Starts with ${chunk[0]}`)
        },
      },
    ],
  ]

  for (const [name, status, step, type, opening, setup] of refusals) {
    const size = opening.length + filler.length
    const chunked = `${size.toString(16)}\r\n${opening}`

    it(`${name}: the ${status} comes before the rest is sent, and the connection lives on`, async () => {
      const app = await serving(step, setup)
      const line = await dial(app.port, head(type, 'Transfer-Encoding: chunked') + chunked)
      line.socket.write(filler.subarray(0, 2 * MiB))
      await line.sees(`"status":${status}`)
      line.socket.write(filler.subarray(2 * MiB))
      line.socket.write('\r\n0\r\n\r\nGET /next HTTP/1.1\r\nHost: a\r\n\r\n')
      await line.sees('HTTP/1.1 404')
      expect(app.errors).to.eql([])
    })

    it(`${name}: the ${status} reaches a client that sends all before it reads`, async () => {
      const { port } = await serving(step, setup)
      const socket = connect({ port, host: '127.0.0.1', allowHalfOpen: true }).pause()
      socket.write(head(type, 'Connection: close', `Content-Length: ${size}`) + opening)
      if (!socket.write(filler)) await once(socket, 'drain')
      expect(await text(socket)).to.include(`"status":${status}`)
      socket.destroy()
    })

    it(`${name}: fetch receives the ${status}`, async () => {
      const { url } = await serving(step, setup)
      const body = new Blob([opening, filler])
      const response = await fetch(url, { method: 'POST', headers: { 'content-type': type }, body })
      expect(await response.json()).to.include({ status })
    })
  }

  for (const [status, type] of [
    [413, JSON_TYPE],
    [415, 'a/b'],
  ] as const) {
    it(`serve() asks for no upload before a ${status}, and hangs up`, async () => {
      const built = route.post('/').use(Json)
      const { port } = await start(router(built.handler(() => 'ok')))
      const line = await dial(
        port,
        head(type, 'Expect: 100-continue', `Content-Length: ${2 * MiB}`),
      )
      await line.closed
      expect(line.text).to.match(new RegExp(`^HTTP/1.1 ${status} `))
    })
  }

  describe('by an earlier step', () => {
    for (const [name, step, type] of [
      ['Body', Json, JSON_TYPE],
      ['Form', Upload, MULTIPART],
      ['RawBody', RawBody(), 'a/b'],
      ['BodyStream', BodyStream(), 'a/b'],
    ] as const) {
      it(`comes before ${name} has read a byte`, async () => {
        let touched: unknown
        const watch = async ({ req }) => {
          await turn()
          touched = req.readableDidRead || req.readableFlowing !== null
        }
        const { port } = await serving([watch, Bearer(), step])
        const line = await dial(port, `${head(type, 'Content-Length: 100')}{`)
        await line.sees('"status":401')
        expect(touched).to.equal(false)
      })
    }
  })
})
