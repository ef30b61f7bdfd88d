import { expect } from 'chai'
import { Console } from 'node:console'
import { once } from 'node:events'
import { PassThrough } from 'node:stream'
import express from 'express'
import { route, router } from 'yupera'
import { dial, get, recordingLogger, start, stopAll, until } from './harness.js'

let waiting = 0
const api = router(
  route.post('/users/:id').handler(({ log }) => log.info('inside')),
  route.get('/wait').handler(async ({ signal }) => {
    waiting++
    await once(signal, 'abort')
    waiting--
  }),
  route.get('/large').handler(({ res }) => void res.end(Buffer.alloc(32 * 2 ** 20))),
)

async function logging(app, options = {}) {
  const logger = recordingLogger()
  const running = await start(app, { logger, accessLog: true, health: true, ...options })
  const lines = async () => (await running.close(), logger.lines.slice(1))
  return { ...running, lines }
}

describe('access logs', () => {
  afterEach(stopAll)

  for (const [name, app, prefix] of [
    ['a router', api, ''],
    ['an Express app', express().use('/v1', api), '/v1'],
  ]) {
    it(`hold one line for a request to ${name}, with the id of log and no secret`, async () => {
      const { url, lines } = await logging(app)
      await fetch(`${url}${prefix}/users/7?token=secret`, {
        method: 'POST',
        headers: { authorization: 'Bearer secret', cookie: 'a=secret' },
        body: 'secret',
      })
      const [inside, access, ...rest] = await lines()
      expect(access).to.include({ method: 'POST', path: `${prefix}/users/7`, status: 204 })
      expect(access).to.include({ route: 'POST /users/:id', aborted: false })
      expect(access.requestId).to.be.a('string').and.equal(inside.requestId)
      expect(access.duration).to.be.at.least(0)
      expect(JSON.stringify(access)).not.to.include('secret')
      expect(rest).to.deep.equal([])
    })
  }

  it('have no route for a 404, and drop the credentials of a whole URL', async () => {
    const { port, lines } = await logging(api)
    await (await dial(port, get('http://user:secret@test/nope?a'))).sees('404')
    expect((await lines())[0]).to.include({ path: '/nope', status: 404, route: undefined })
  })

  it('mark requests whose client left, pipelined ones too', async () => {
    const { port, lines } = await logging(api)
    const { socket } = await dial(port, get('/wait') + get('/wait'))
    await until(() => waiting === 2)
    socket.destroy()
    const outcomes = (await lines()).map(({ aborted, status }) => ({ aborted, status }))
    expect(outcomes).to.deep.equal(Array(2).fill({ aborted: true, status: undefined }))
  })

  it('mark a reply that the client left in the middle of', async () => {
    const { port, lines } = await logging(api)
    const { socket } = await dial(port, get('/large'))
    await once(socket, 'data')
    socket.destroy()
    expect((await lines())[0]).to.include({ aborted: true, status: 200 })
  })

  for (const [what, options, path] of [
    ['for health probes', {}, '/readyz'],
    ['unless asked', { accessLog: undefined }, '/nope'],
  ]) {
    it(`are not written ${what}`, async () => {
      const { url, lines } = await logging(api, options)
      await fetch(url + path)
      expect(await lines()).to.deep.equal([])
    })
  }

  it('take one line on a console, with the path as text', async () => {
    const output = new PassThrough()
    const { url, close } = await start(api, { accessLog: true, logger: new Console(output) })
    await fetch(`${url}/%s%d`, { headers: { 'x-request-id': 'abc' } })
    await close()
    expect(String(output.read())).to.match(/^Listening on \S+\nGET \/%s%d 404 [\d.]+ms abc\n$/)
  })
})
