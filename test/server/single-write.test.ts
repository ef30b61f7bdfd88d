import { expect } from 'chai'
import { once } from 'node:events'
import { connect } from 'node:net'
import { Duplex } from 'node:stream'
import { buffer } from 'node:stream/consumers'
import express from 'express'
import fc from 'fast-check'
import { string } from 'yup'
import { route, router } from 'yupera'
import { get, start, stopAll, until } from './harness.js'

const LAST = 'GET / HTTP/1.1\r\nHost: test\r\nConnection: close\r\n\r\n'
const EVERY_BYTE = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte))

function send(port, text) {
  const socket = connect(port, '127.0.0.1')
  socket.write(text)
  return socket
}

const sizes = fc.oneof(fc.nat(600), fc.integer({ min: 16_100, max: 16_400 }))
const writes = fc.oneof(
  sizes.map((size) => [Buffer.alloc(size, EVERY_BYTE)]),
  sizes.map((size) => [new Uint8Array(Buffer.alloc(size + 1, EVERY_BYTE)).subarray(1)]),
  fc.tuple(
    sizes.map((size) => ''.padEnd(size, 'aé€🙂')),
    fc.constantFrom('latin1', 'binary', 'utf8', 'utf-8', 'utf16le', undefined),
  ),
  fc.constant(['00ff80', 'hex']),
)

describe('what serve() writes to a connection', () => {
  afterEach(stopAll)

  it("is, byte for byte, what Node's own server writes", async () => {
    let plan, sockets
    const app = express().use((req, res) => {
      sockets.push(req.socket)
      res.sendDate = false
      res.setHeader('x-name', 'café')
      for (const write of plan.slice(1)) res.write(...write)
      res.end(...plan[0])
    })
    const own = app.listen(0, '127.0.0.1')
    await once(own, 'listening')
    const ports = [own.address().port, (await start(app)).port]
    const property = fc.asyncProperty(
      fc.array(writes, { minLength: 1, maxLength: 4 }),
      async (given) => {
        ;[plan, sockets] = [given, []]
        const [usual, served] = [
          await buffer(send(ports[0], LAST)),
          await buffer(send(ports[1], LAST)),
        ]
        expect(served.toString('latin1')).to.equal(usual.toString('latin1'))
        expect(sockets[1].bytesWritten).to.equal(served.length)
      },
    )
    await fc.assert(property, { seed: 16, numRuns: 150 }).finally(() => own.close())
  })

  it('is one write for a short reply, in ASCII or not', async () => {
    const echo = route.get('/:text').returns(string().required())
    const { port, server } = await start(router(echo.handler(({ params }) => params.text)))
    const written = []
    server.on('connection', (socket) => {
      const write = socket._write
      socket._write = (...given) => (written.push(given[0]), write.apply(socket, given))
    })
    for (const text of ['plain', 'caf%C3%A9']) {
      const reply = await buffer(send(port, LAST.replace('/', `/${text}`)))
      expect(written.splice(0)).to.deep.equal([reply.toString('latin1')])
    }
  })

  it('arrives whole at a client that reads only when the connection is full', async () => {
    const COUNT = 1500
    let socket
    const body = Buffer.alloc(15_000, EVERY_BYTE)
    const { port } = await start(
      express().use((req, res) => ((socket = req.socket), res.end(body))),
    )
    const client = send(port, get('/').repeat(COUNT - 1) + LAST)
    await until(() => socket?.writableLength > 0)
    const replies = (await buffer(client)).toString('latin1').split('HTTP/1.1 200 OK').slice(1)
    const whole = replies.filter((reply) => reply.endsWith(`\r\n\r\n${body.toString('latin1')}`))
    expect(whole.length).to.equal(COUNT)
  })

  it('is buffers, for a stream that stands in for a connection', async () => {
    const { server } = await start(router(route.get('/').handler(() => 'café')))
    const chunks = []
    const stream = new Duplex({
      read() {},
      write: (chunk, _encoding, done) => (chunks.push(chunk), done()),
    })
    server.emit('connection', stream)
    stream.push(LAST)
    await once(stream, 'finish')
    stream.destroy()
    expect(Buffer.concat(chunks).toString()).to.match(/"café"$/)
  })
})
