import { expect } from 'chai'
import { once } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import express from 'express'
import { route, router } from 'yupera'
import { dial, gate, get, rejection, start, stopAll, until } from './harness.js'

const hello = router(route.get('/').handler(() => 'hello'))

describe('close()', () => {
  afterEach(stopAll)

  it('runs once however often it is called, and leaves no listener', async () => {
    const count = () => ['SIGTERM', 'SIGINT'].map((signal) => process.listenerCount(signal))
    const before = count()
    let calls = 0
    const first = await start(hello, { shutdown: { beforeExit: () => calls++ } })
    const second = await start(hello)

    await Promise.all([first.close(), first.close()])
    await first.close()
    expect(calls).to.equal(1)
    expect(count()).to.deep.equal(before.map((listeners) => listeners + 1))
    await second.close()
    expect(count()).to.deep.equal(before)
    expect((await rejection(dial(first.port))).code).to.equal('ECONNREFUSED')
  })

  it("follows a close of Node's own server", async () => {
    const exit = gate()
    const { server } = await start(hello, { shutdown: { beforeExit: () => exit.open('ran') } })
    server.close()
    expect(await exit.opened).to.equal('ran')
  })

  it('rejects with what beforeExit throws', async () => {
    const error = new Error('No')
    const beforeExit = () => {
      throw error
    }
    const { close } = await start(hello, { shutdown: { beforeExit } })
    expect(await rejection(close())).to.equal(error)
  })

  it('rejects with both faults when requests were aborted too', async () => {
    const reached = gate()
    const { close, port } = await start(express().use(reached.open), {
      shutdown: { timeout: 20, beforeExit: () => Promise.reject(new Error('No')) },
    })
    await dial(port, get('/'))
    await reached.opened
    expect((await rejection(close())).errors.map(({ message }) => message)).to.deep.equal([
      'Requests still ran after 20 ms of shutdown, and were aborted.',
      'No',
    ])
  })

  it('names the routes whose handlers or cleanups never settled', async () => {
    const [handling, cleaning, never] = [gate(), gate(), gate().opened]
    const api = router(
      route.get('/handler/:id').handler(() => (handling.open(), never)),
      route.get('/cleanup').handler(({ defer }) => defer(() => (cleaning.open(), never))),
    )
    const { close, port } = await start(api, { shutdown: { timeout: 20 } })
    for (const path of ['/handler/1', '/cleanup']) await dial(port, get(path))
    await Promise.all([handling.opened, cleaning.opened])
    const { message } = await rejection(close())
    expect(message).to.include('GET /handler/:id').and.include('GET /cleanup')
  })

  it('waits for the cleanup of a request whose client has left', async () => {
    const order = []
    const [reached, left] = [gate(), gate()]
    const api = router(
      route.get('/').handler(async ({ defer, signal }) => {
        defer(async () => order.push(await sleep(60, 'cleanup')))
        reached.open()
        left.open(await once(signal, 'abort'))
      }),
    )
    const running = await start(api, { shutdown: { beforeExit: () => order.push('beforeExit') } })
    const line = await dial(running.port, get('/'))
    await reached.opened
    line.socket.destroy()
    await left.opened
    await running.close()
    expect(order).to.deep.equal(['cleanup', 'beforeExit'])
  })

  it('sends all of a large reply that a slow client is still reading', async () => {
    const size = 32 * 2 ** 20
    const sent = gate()
    const app = express().use((_req, res) => sent.open(res.end(Buffer.alloc(size, 'x'))))
    const running = await start(app)
    const line = await dial(running.port, get('/'))
    line.socket.pause()
    await sent.opened
    const closed = running.close()
    await until(() => !running.server.listening)
    line.socket.resume()
    await Promise.all([closed, line.closed])
    expect(line.text.length - line.text.indexOf('\r\n\r\n') - 4).to.equal(size)
  })

  it('answers a connection that was accepted just before, and sends its request just after', async () => {
    const running = await start(hello)
    const line = await dial(running.port)
    const closed = running.close()
    await until(() => !running.server.listening)
    line.socket.write(get('/'))
    await Promise.all([closed, line.closed])
    expect(line.text).to.match(/Connection: close.*"hello"$/s)
  })

  it('is not held by an upgraded connection', async () => {
    const { server, port, close } = await start(hello)
    server.on('upgrade', (_request, socket) => socket.write('HTTP/1.1 101 Switching\r\n\r\n'))
    const line = await dial(
      port,
      'GET / HTTP/1.1\r\nHost: a\r\nConnection: upgrade\r\nUpgrade: a\r\n\r\n',
    )
    await line.sees('101')
    await Promise.all([close(), line.closed])
  })

  it('answers every connection that was waiting to be accepted', async () => {
    const { port, close } = await start(hello)
    const dialling = Array.from({ length: 50 }, () => dial(port, get('/')))
    await close()
    for (const line of await Promise.all(dialling)) {
      await line.closed
      expect(line.text).to.match(/"hello"$/)
    }
  })

  describe('with pipelined requests', () => {
    async function holding() {
      const release = gate()
      const ran = []
      const hold = route.get('/:name').handler(async ({ params }) => {
        ran.push(params.name)
        await release.opened
        return params.name
      })
      return { ...(await start(router(hold))), ran, release: release.open }
    }

    it('answers all that have begun to run', async () => {
      const { port, close, ran, release } = await holding()
      const line = await dial(port, get('/a') + get('/b'))
      await until(() => ran.length === 2)
      const closed = close()
      release()
      await Promise.all([closed, line.closed])
      expect(line.text).to.match(/"a".*"b"$/s)
    })

    it('runs none that it could not answer', async () => {
      const { port, close, ran, release, server } = await holding()
      const line = await dial(port, get('/a'))
      await until(() => ran.length === 1)
      const closed = close()
      line.socket.write(get('/b'))
      await once(server, 'request')
      release()
      await Promise.all([closed, line.closed])
      expect(ran).to.deep.equal(['a'])
      expect(line.text).to.match(/Connection: close.*"a"$/s)
    })
  })
})
