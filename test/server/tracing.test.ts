import { expect } from 'chai'
import { AsyncLocalStorage } from 'node:async_hooks'
import { once } from 'node:events'
import { request } from 'node:http'
import { json } from 'node:stream/consumers'
import express from 'express'
import { number } from 'yup'
import { Body, route, router, step } from 'yupera'
import { dial, launch, start, stopAll, until } from './harness.js'

/** Sends the body only once the server reads, so that it arrives outside the request's context. */
async function postLate(url, headers = {}) {
  const sending = request(url, {
    method: 'POST',
    headers: { 'content-type': 'application/json', expect: '100-continue', ...headers },
  })
  sending.on('continue', () => sending.end('{"age":3}'))
  return json((await once(sending, 'response'))[0])
}

describe('tracing', () => {
  afterEach(stopAll)

  for (const [name, bare] of [
    ['a bare router', true],
    ["a user's app", false],
  ]) {
    it(`gives OpenTelemetry the route's template and the handler its trace, for ${name}`, async () => {
      const child = await launch('traced', { bare })
      const traceId = await postLate(`${child.url}/users/7`)
      child.kill('SIGTERM')
      expect(await child.exited).to.equal(0)

      const spans = child.marks().map((mark) => JSON.parse(mark))
      expect(spans.filter(({ server }) => server)).to.deep.equal([
        { name: 'POST /users/:id', route: '/users/:id', traceId, server: true },
      ])
      expect(spans.some((span) => span.name === 'middleware - yupera')).to.equal(!bare)
    })

    it(`keeps the traces of requests that are read together apart, for ${name}`, async () => {
      const traces = ['a', 'b', 'c', 'd'].map((digit) => digit.repeat(32))
      const post = (trace) =>
        `POST /users/7 HTTP/1.1\r\nHost: test\r\nTraceparent: 00-${trace}-${'1'.repeat(16)}-01\r\n` +
        'Content-Type: application/json\r\nContent-Length: 2\r\n\r\n{}'
      const line = await dial((await launch('traced', { bare })).port, traces.map(post).join(''))
      await until(() => line.text.match(/"\w{32}"/g)?.length === traces.length)
      expect(line.text.match(/\w{32}/g)).to.deep.equal(traces)
    })

    it(`keeps each request's AsyncLocalStorage across reading its body, for ${name}`, async () => {
      const storage = new AsyncLocalStorage()
      const within = step.wrap(({ req }, next) => storage.run(req.get('x-name'), () => next()))
      const api = router(
        route
          .post('/')
          .use(within)
          .use(Body({ age: number() }))
          .handler(() => storage.getStore()),
      )
      const { url } = await start(bare ? api : express().use(api))
      const names = ['a', 'b', 'c']
      const seen = await Promise.all(names.map((name) => postLate(url, { 'x-name': name })))
      expect(seen).to.deep.equal(names)
    })
  }
})
