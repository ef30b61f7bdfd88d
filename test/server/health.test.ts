import { expect } from 'chai'
import express from 'express'
import { recordingLogger, start, stopAll } from './harness.js'

const guarded = express().use((_req, res) => res.sendStatus(401))

describe('health probes', () => {
  afterEach(stopAll)

  for (const [health, method, path, status] of [
    [undefined, 'GET', '/livez', 401],
    [true, 'GET', '/livez', 200],
    [true, 'HEAD', '/readyz?from=probe', 200],
    [true, 'POST', '/readyz', 401],
    [true, 'GET', '/readyz/more', 401],
    [{ readiness: '/up' }, 'GET', '/up', 200],
    [{ readiness: '/up' }, 'GET', '/readyz', 401],
    [{ ready: async () => undefined }, 'GET', '/readyz', 200],
    [{ ready: async () => false }, 'GET', '/readyz', 503],
    [{ ready: () => false }, 'GET', '/livez', 200],
  ]) {
    const given = health?.ready ?? JSON.stringify(health)
    it(`give ${status} for ${method} ${path}, with ${given}`, async () => {
      const { url } = await start(guarded, { health })
      const response = await fetch(url + path, { method })
      expect(response.status).to.equal(status)
      expect(response.headers.get('cache-control')).to.equal(status === 401 ? null : 'no-store')
    })
  }

  it('log a check that throws, and do not reveal it', async () => {
    const [logger, err] = [recordingLogger(), new Error('secret')]
    const { url } = await start(guarded, { logger, health: { ready: () => Promise.reject(err) } })
    const problem = await (await fetch(`${url}/readyz`)).json()
    expect(problem).to.include({ status: 503, detail: 'The server is not ready.' })
    expect(logger.lines.at(-1)).to.include({ level: 'error', err })
  })
})
