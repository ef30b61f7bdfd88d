// What the bytes of a reply are, on each host.
import { expect } from 'chai'
import express from 'express'
import express4 from 'express4'
import Koa from 'koa'
import request from 'supertest'
import { array, number, object, string } from 'yup'
import * as onExpress from 'yupera'
import * as onKoa from 'yupera/koa'
import { dial, get as getLine, start, stopAll } from '../server/harness.js'

for (const [name, yupera, create] of [
  ['Express 5', onExpress, express],
  ['Express 4', onExpress, express4],
  ['Koa', onKoa, () => new Koa()],
]) {
  const { Body, events, reply, route, router, step } = yupera
  const get = route.get('/')

  describe(`a reply on ${name}`, () => {
    afterEach(stopAll)
    const serving = (built, app = create()) => start(app.use(router(built)))
    const answer = async (value, init) => fetch((await serving(get.handler(() => value))).url, init)

    it('has no body for null with a 204', async () => {
      expect((await answer(reply.status(204, null))).status).to.equal(204)
    })

    it('has its location percent-encoded', async () => {
      const { headers } = await answer(reply.created(1, { headers: { Location: '/чай a%20' } }))
      expect(headers.get('location')).to.equal('/%D1%87%D0%B0%D0%B9%20a%20')
    })

    it('has a Latin-1 header as it was given, whatever the body', async () => {
      const options = { headers: { 'x-name': 'é' } }
      const replies = [reply.ok('a', options), reply.ok('é😀', options), reply.text('é', options)]
      for (const one of [...replies, reply.notFound('é', options), reply.noContent(options)]) {
        const sent = await answer(one)
        expect(sent.headers.get('x-name')).to.equal('é')
        if (one.kind === 'json') expect(await sent.json()).to.equal(one.body)
      }
    })

    it('keeps the set-cookie and vary that .with() adds to', async () => {
      const first = reply.ok(1, { headers: { 'set-cookie': 'a=1', vary: 'Accept', 'x-a': 1 } })
      const { headers } = await answer(
        first
          .with({ headers: { 'set-cookie': ['b=2'], vary: 'Cookie', 'x-a': 2 } })
          .with({ headers: { 'Set-Cookie': 'c=3' } }),
      )
      expect(headers.getSetCookie()).to.eql(['a=1', 'b=2', 'c=3'])
      expect([headers.get('vary'), headers.get('x-a')]).to.eql(['Accept, Cookie', '2'])
    })

    it("is framed by us alone, with an upstream's headers too", async () => {
      const framing = { 'transfer-encoding': 'chunked', trailer: 'x-sum', connection: 'upgrade' }
      const headers = { ...framing, 'content-length': '99', 'content-encoding': 'gzip' }
      expect(await (await answer(reply.ok([1], { headers }))).json()).to.eql([1])
      expect(await (await answer(reply.text('a', { headers: framing }))).text()).to.equal('a')
      const empty = await answer(reply.noContent({ headers }))
      expect([empty.status, empty.headers.get('content-length')]).to.eql([204, null])

      const set = ({ res, ctx }) => void (res ?? ctx.res).setHeader('transfer-encoding', 'chunked')
      const line = await dial((await serving(get.use(set).handler(() => 'end'))).port, getLine('/'))
      await line.sees('"end"')
      expect(line.text).not.to.match(/transfer-encoding/i)
    })

    it('ignores a condition or a range that is not valid', async () => {
      const modified = { 'last-modified': new Date('2020-01-01') }
      const file = reply.file(Buffer.from('0123456789'), { headers: modified })
      for (const [headers, status] of [
        [{ 'if-unmodified-since': '0' }, 200],
        [{ 'if-modified-since': '2999' }, 200],
        [{ range: 'bytes=5-2' }, 200],
        [{ range: 'bytes=0-1,5-2' }, 200],
        [{ range: 'bytes=0-1', 'if-range': '2020-01-01' }, 200],
        [{ 'if-unmodified-since': 'Sun Nov  6 08:49:37 1994' }, 412],
        [{ 'if-unmodified-since': 'Sunday, 06-Nov-94 08:49:37 GMT' }, 412],
        [{ range: 'bytes=20-30' }, 416],
      ]) {
        expect((await answer(file, { headers })).status, JSON.stringify(headers)).to.equal(status)
      }
    })

    it('has the media type that .returns() gives its JSON', async () => {
      const declared = get.returns({ id: number() }, { type: 'application/geo+json' })
      const sent = await fetch((await serving(declared.handler(() => ({ id: 1, x: 1 })))).url)
      expect(sent.headers.get('content-type')).to.equal('application/geo+json')
      expect(await sent.json()).to.eql({ id: 1 })
      expect(() => get.returns({}, { type: 'json' })).to.throw('media type')
      expect(() => step.returns(204, undefined, { type: 'a/b' })).to.throw('has a schema')
    })

    it('is a problem of at most 64 KiB, whatever its issues quote', async () => {
      const quoting = string().test('own', '${path} cannot be ${value}', () => false)
      const post = route.post('/').use(Body(array(quoting)))
      const app = create()
      app.set?.('json escape', true).set('json spaces', 10)
      const { url } = await serving(
        post.handler(() => 1),
        app,
      )
      const sent = await request(url)
        .post('/')
        .send(Array(100).fill('<'.repeat(5000)))
      expect([sent.status, sent.body.errors[0].pointer]).to.eql([400, '#/0'])
      expect(Number(sent.headers['content-length'])).to.be.below(65_536)
    })

    if (name === 'Koa') return

    it("follows the app's JSON settings, as res.json() does", async () => {
      const row = { id: 1, hash: 'secret', note: '<b>é' }
      const Row = object({ id: number(), hash: string(), note: string() })
      async function* rows() {
        yield row
      }
      const app = create()
        .set('json replacer', (key, value) => (key === 'hash' ? undefined : value))
        .set('json spaces', 2)
        .set('json escape', true)
        .get('/native', (_, res) => res.json(row))
      const api = router(
        route.get('/inferred').handler(() => row),
        route
          .get('/declared')
          .returns(Row)
          .handler(() => row),
        router(route.get('/formatted').handler(() => reply.gone())).errors({ format: () => row }),
        route.get('/problem').handler(() => reply.gone('a', { problem: row })),
        route.get('/events').returns(events(Row)).handler(rows),
      )
      const agent = request(app.use(api))
      const { text } = await agent.get('/native')
      for (const path of ['/inferred', '/declared', '/formatted'])
        await agent.get(path).expect(text)
      expect((await agent.get('/problem')).body)
        .to.include.keys('note')
        .but.not.keys('hash')
      await agent.get('/events').expect(/data: \{"id":1,"note":"\\u003cb\\u003eé"\}\n/)
    })
  })
}
