import { expect } from 'chai'
import { once } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import express from 'express'
import Koa from 'koa'
import request from 'supertest'
import * as onExpress from 'yupera'
import * as onKoa from 'yupera/koa'
import { gate, recordingLogger, start, stopAll, until } from '../server/harness.js'

for (const [name, yupera, create] of [
  ['Express', onExpress, express],
  ['Koa', onKoa, () => new Koa()],
]) {
  const { reply, route, router, step, Timeout } = yupera

  describe(`Timeout() on ${name}`, () => {
    let logger
    beforeEach(() => (logger = recordingLogger()))
    afterEach(stopAll)
    const get = route.get('/slow').use(Timeout(10))
    async function ask(item) {
      const { url } = await start(create().use(router(item).logger(logger)))
      return request(url).get('/slow')
    }

    it('answers 503, aborts the signal and logs the route once', async () => {
      const over = gate()
      const { status, body } = await ask(
        get.handler(async ({ signal, defer }) => {
          defer(() => over.open(signal.reason.name))
          await sleep(60_000, undefined, { signal })
        }),
      )
      expect([status, body.detail]).to.eql([503, 'The request took longer than 10 ms.'])
      expect(await over.opened).to.equal('TimeoutError')
      expect(logger.lines.map(({ message }) => message)).to.eql(['Request failed: GET /slow'])
    })

    it('runs cleanups as failed and rolls a wrapping step back, once the handler has settled', async () => {
      const [work, seen] = [gate(), []]
      const transaction = step.wrap((_, next) =>
        next().catch((error) => (seen.push('rollback'), Promise.reject(error))),
      )
      const { status } = await ask(
        get.use(transaction).handler(async (context) => {
          context.defer(({ failed }) => seen.push(failed))
          await work.opened
          seen.push(context.signal.aborted ? 'settled' : 'not told')
          return 'late'
        }),
      )
      expect([status, seen]).to.eql([503, []])
      work.open()
      await until(() => seen.length === 3)
      expect(seen).to.eql(['settled', 'rollback', true])
    })

    it('does not start the handler after a slow step', async () => {
      const [work, over] = [gate(), gate()]
      let ran = false
      const slow = ({ defer }) => (defer(over.open), work.opened)
      expect((await ask(get.use(slow).handler(() => (ran = true)))).status).to.equal(503)
      work.open()
      await over.opened
      expect(ran).to.equal(false)
    })

    it('logs what the handler throws later, and survives a late answer', async () => {
      const work = gate()
      await ask(
        get.handler(async ({ res, ctx }) => {
          await work.opened
          ;(res ?? ctx.res).setHeader('a', 1).writeHead(200).end('late')
          throw new Error('late')
        }),
      )
      work.open()
      await until(() => logger.lines.length === 2)
      expect(logger.lines[1].err.message).to.equal('late')
    })

    it("is replaced by a later one, so a route can extend or lift its router's", async () => {
      for (const ms of [60_000, Infinity]) {
        const own = route.get('/slow').use(Timeout(ms))
        const api = router(own.handler(() => sleep(40, 'done'))).use(Timeout(10))
        expect((await ask(api)).status).to.equal(200)
      }
      const shorter = router(get.handler(({ signal }) => once(signal, 'abort')))
      expect((await ask(shorter.use(Timeout(60_000)))).status).to.equal(503)
    })

    it('wins as the last one reached, though it was reached before', async () => {
      const short = Timeout(10)
      const slow = route.get('/slow').use(Timeout(60_000)).use(short)
      expect(
        (await ask(router(slow.handler(({ signal }) => once(signal, 'abort'))).use(short))).status,
      ).to.equal(503)
    })

    if (name === 'Express') {
      it('holds for a handler that is to answer from a callback', async () => {
        expect((await ask(get.handler(({ res }) => res))).status).to.equal(503)
      })
    }

    if (name === 'Koa') {
      it('cannot be undone through ctx while middleware in front still works', async () => {
        const over = gate()
        const late = get.handler(async ({ ctx, signal }) => {
          await once(signal, 'abort').then(() => sleep(5))
          over.open(Object.assign(ctx, { status: 200, body: 'late' }))
        })
        const app = create().use((_, next) => next().then(() => over.opened))
        await request(app.use(router(late).logger(false)).callback())
          .get('/slow')
          .expect(503)
      })
    }

    it('does not limit a streamed body, nor the cleanups of a reply that came in time', async () => {
      async function* chunks() {
        for (const chunk of ['a', 'b']) yield await sleep(25, chunk)
      }
      const streamed = await ask(get.handler(() => reply.stream(chunks(), { type: 'text/plain' })))
      expect([streamed.status, streamed.text]).to.eql([200, 'ab'])
      expect((await ask(get.handler(({ defer }) => defer(() => sleep(40))))).status).to.equal(204)
    })

    it("has the router's error format", async () => {
      const api = router(get.handler(({ signal }) => once(signal, 'abort')))
      const { body } = await ask(api.errors({ format: async ({ status }) => sleep(5, [status]) }))
      expect(body).to.eql([503])
    })

    it('takes a positive number that a timer can hold', () => {
      for (const ms of [0, -1, NaN, '5', 2 ** 31]) expect(() => Timeout(ms)).to.throw('Timeout()')
    })
  })
}
