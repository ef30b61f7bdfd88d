import { expect } from 'chai'
import { setTimeout as sleep } from 'node:timers/promises'
import { dial, get, launch, rejection, stopAll, until } from './harness.js'

const refuses = (port) =>
  dial(port).then(
    ({ socket }) => !socket.destroy(),
    ({ code }) => code === 'ECONNREFUSED',
  )

describe('serve, in a process that gets signals', () => {
  afterEach(stopAll)

  for (const signal of ['SIGTERM', 'SIGINT']) {
    it(`finishes a slow request, its cleanup and beforeExit on ${signal}, then exits 0`, async () => {
      const child = await launch('stopping')
      const slow = await dial(child.port, get('/slow'))
      await child.prints('# started')
      child.kill(signal)
      await until(() => refuses(child.port))
      child.kill('SIGUSR2')

      expect(await child.exited).to.equal(0)
      await slow.closed
      expect(slow.text).to.match(/^HTTP\/1.1 200 .*Connection: close\r\n.*"slow"$/s)
      expect(child.marks()).to.deep.equal(['started', 'cleanup', 'beforeExit'])
    })
  }

  it('is not held by idle, silent or half-sent connections', async () => {
    const child = await launch('stopping', { shutdown: { timeout: 60_000 } })
    const silent = await dial(child.port)
    const half = await dial(child.port, 'GET /quick HTTP/1.1\r\nHo')
    const idle = await dial(child.port, get('/quick'))
    await idle.sees('"quick"')
    expect(idle.text).to.include('Connection: keep-alive')
    child.kill('SIGTERM')

    expect(await child.exited).to.equal(0)
    await Promise.all([silent.closed, half.closed, idle.closed])
  })

  it('ends open event streams properly, and runs their cleanups', async () => {
    const child = await launch('stopping', { shutdown: { timeout: 60_000 } })
    const streams = await Promise.all(
      Array.from({ length: 12 }, () => dial(child.port, get('/events'))),
    )
    for (const stream of streams) await stream.sees('tick')
    child.kill('SIGTERM')

    expect(await child.exited).to.equal(0)
    for (const stream of streams) {
      await stream.closed
      expect(stream.text).to.match(/\r\n0\r\n\r\n$/)
    }
    expect(child.marks()).to.deep.equal([...Array(12).fill('cleanup'), 'beforeExit'])
    expect(child.output()).not.to.include('Warning')
  })

  for (const [what, path, marks] of [
    ['never ends', '/never', ['started', 'aborted', 'beforeExit']],
    ['ends only when aborted', '/until-aborted', ['started', 'cleanup', 'beforeExit']],
  ]) {
    it(`aborts a handler that ${what}, still calls beforeExit, and exits 1`, async () => {
      const child = await launch('stopping', { shutdown: { timeout: 100 } })
      const lost = rejection(fetch(child.url + path))
      await child.prints('# started')
      child.kill('SIGTERM')

      expect(await child.exited).to.equal(1)
      expect(await lost).to.be.instanceOf(TypeError)
      expect(child.marks()).to.deep.equal(marks)
      expect(child.output()).to.include('Requests still ran after 100 ms')
    })
  }

  for (const [ending, message] of [
    ['fails', 'The pool would not close'],
    ['hangs', 'beforeExit did not end in 5000 ms'],
  ]) {
    it(`logs a beforeExit that ${ending}, and exits 1`, async () => {
      const child = await launch('stopping', { ending, shutdown: { timeout: 1000 } })
      child.kill('SIGTERM')
      expect(await child.exited).to.equal(1)
      expect(child.output()).to.include(message)
    })
  }

  it('serves on during the delay, not ready, and exits at once on a second signal', async () => {
    const child = await launch('stopping', { shutdown: { delay: 60_000 } })
    const status = async (path) => (await fetch(child.url + path)).status
    expect(await status('/readyz')).to.equal(200)
    child.kill('SIGTERM')
    await child.prints('Shutting down on SIGTERM')

    expect(await status('/readyz')).to.equal(503)
    expect(await status('/livez')).to.equal(200)
    const { status: served, headers } = await fetch(`${child.url}/quick`)
    expect([served, headers.get('connection')]).to.deep.equal([200, 'close'])

    await sleep(150)
    child.kill('SIGINT')
    expect(await child.exited).to.equal(130)
    expect(child.marks()).to.deep.equal([])
  })

  it('takes two signals that arrive together as one', async () => {
    const child = await launch('stopping')
    for (const signal of ['SIGSTOP', 'SIGINT', 'SIGTERM', 'SIGCONT']) child.kill(signal)
    expect(await child.exited).to.equal(0)
    expect(child.marks()).to.deep.equal(['beforeExit'])
  })

  for (const [shutdown, signal, exit] of [
    [false, 'SIGTERM', 'SIGTERM'],
    [{ signals: ['SIGHUP'] }, 'SIGHUP', 0],
  ]) {
    it(`exits with ${exit} on ${signal}, given ${JSON.stringify(shutdown)}`, async () => {
      const child = await launch('stopping', { shutdown })
      child.kill(signal)
      expect(await child.exited).to.equal(exit)
    })
  }

  it('exits only when both servers of a process are done', async () => {
    const child = await launch('stopping', { servers: 2 }, 2)
    const slow = fetch(`${child.urls[1]}/slow`)
    await child.prints('# started')
    child.kill('SIGTERM')
    await child.prints('# beforeExit')
    child.kill('SIGUSR2')

    expect(await (await slow).json()).to.equal('slow')
    expect(await child.exited).to.equal(0)
    expect(child.marks()).to.deep.equal(['started', 'beforeExit', 'cleanup', 'beforeExit'])
  })

  it('shares a port and drains under node:cluster', async () => {
    const child = await launch('stopping', { workers: 2 }, 2)
    expect(child.urls[0]).to.equal(child.urls[1])
    const slow = fetch(`${child.url}/slow`)
    await child.prints('# started')
    child.kill('SIGTERM')
    await child.prints('# beforeExit')
    child.kill('SIGUSR2')

    expect(await (await slow).json()).to.equal('slow')
    await child.exited
    expect(child.marks().slice(-3)).to.deep.equal([
      'cleanup',
      'beforeExit',
      'workers exited with 0,0',
    ])
  })
})
