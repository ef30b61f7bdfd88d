import { expect } from 'chai'
import { route, router } from 'yupera'
import { start, stopAll } from './harness.js'

describe('a 500 from serve()', () => {
  afterEach(stopAll)

  const lost = {
    'cache-control': 'public, max-age=999',
    'content-encoding': 'gzip',
    'transfer-encoding': 'chunked',
    expires: 'Fri, 01 Jan 2100 00:00:00 GMT',
  }
  const failing = route.get('/').handler(({ res }) => {
    res.set({ ...lost, 'content-security-policy': "default-src 'none'" })
    throw new Error('x')
  })

  for (const forward of [false, true]) {
    it(`has no header of the body that never came, with forward: ${forward}`, async () => {
      const response = await fetch((await start(router(failing).errors({ forward }))).url)
      expect((await response.json()).status).to.equal(500)
      expect(Object.keys(lost).filter((name) => response.headers.has(name))).to.eql([])
      expect(response.headers.has('content-security-policy')).to.equal(true)
    })
  }
})
