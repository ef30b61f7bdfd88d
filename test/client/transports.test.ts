import { EventEmitter, once } from 'node:events'
import type { Server } from 'node:http'
import type { AddressInfo } from 'node:net'
import { buffer } from 'node:stream/consumers'
import { expect } from 'chai'
import express from 'express'
import { date, number, object, string } from 'yup'
import { Body, BodyStream, events, file, Form, media, RawBody, reply, route, router } from 'yupera'
import { createClient, type Client } from 'yupera/client'
import { testClient } from 'yupera/testing'

const BYTES = Uint8Array.from({ length: 300_000 }, (_, index) => index % 251)
const Tick = object({ n: number().required(), at: date().required() })
const handlers = new EventEmitter()

const api = router(
  route
    .post('/users')
    .use(Body({ name: string().required(), role: string().default('member') }, { limit: 100 }))
    .handler(({ body }) =>
      reply.created({ ...body, at: new Date(0) }, { cookies: { a: '1', b: '2' } }),
    ),
  route.delete('/users').handler(() => {}),
  route.get('/old').handler(() => reply.redirect('/report')),
  route
    .post('/images')
    .use(Form({ image: file().required() }))
    .handler(async ({ body }) => reply.file(new Uint8Array(await body.image.arrayBuffer()))),
  route
    .put('/raw')
    .use(RawBody())
    .handler(({ raw }) => raw.toString()),
  route
    .put('/stream')
    .use(BodyStream())
    .handler(async ({ stream }) => (await buffer(stream)).equals(BYTES)),
  route
    .get('/report')
    .returns(media('text/csv'))
    .handler(() => 'a,é\n'),
  route
    .get('/hal')
    .returns(Tick, { type: 'application/hal+json' })
    .handler(() => ({ n: 1, at: new Date(0) })),
  route
    .get('/amz')
    .returns(Tick, { type: 'application/x-amz-json-1.1' })
    .handler(() => ({ n: 1, at: new Date(0) })),
  route.get('/image').handler(() => reply.file(BYTES, { type: 'image/png', download: 'a.png' })),
  route
    .get('/ticks/:end')
    .returns(events(Tick))
    .handler(async function* ({ params, signal, defer }) {
      defer(() => void handlers.emit('over'))
      yield { n: 1, at: new Date(0), secret: 'x' }
      yield reply.event({ n: 2, at: new Date(0) }, { name: 'last', id: 7 })
      if (params.end === 'never') await once(signal, 'abort')
      if (params.end === 'badly') throw new Error('The source failed.')
    }),
  route.get('/slow').handler(async ({ signal }) => {
    handlers.emit('started')
    await once(signal, 'abort')
    handlers.emit('over')
  }),
).logger(false)

const failure = (work: Promise<unknown>) => work.then(() => expect.fail('It resolved.'), Object)

async function all<Item>(items: AsyncIterable<Item>): Promise<Item[]> {
  const list = []
  for await (const item of items) list.push(item)
  return list
}

function behavesAsAClient(clientOf: () => Client<typeof api>): void {
  let client: Client<typeof api>
  before(() => void (client = clientOf()))

  async function ticks(end: string, signal?: AbortSignal) {
    const res = await client.get('/ticks/:end', { params: { end }, signal })
    return res.status === 200 ? res.body : expect.fail(`The status is ${res.status}.`)
  }

  it('gives the status, body and headers of a reply', async () => {
    const { status, body, headers } = await client.post('/users', { body: { name: 'é' } })
    expect(status).to.equal(201)
    expect(body).to.eql({ name: 'é', role: 'member', at: '1970-01-01T00:00:00.000Z' })
    expect(headers.getSetCookie()).to.eql(['a=1; Path=/', 'b=2; Path=/'])
  })

  it('resolves for an error status, with its problem', async () => {
    const res = await client.post('/users', { body: { name: '' } })
    expect(res.status).to.equal(400)
    expect(res.body).to.have.nested.property('errors[0].pointer', '#/name')
  })

  it('says whether the status is a 2xx', async () => {
    const results = [
      await client.post('/users', { body: { name: 'a' } }),
      await client.delete('/users'),
      await client.get('/old', { redirect: 'manual' }),
      await client.post('/users', { body: { name: '' } }),
    ]
    expect(results.map(({ ok }) => ok)).to.eql([true, true, false, false])
  })

  it('gets a refusal that comes before the upload has ended', async () => {
    const res = await client.post('/users', { body: { name: 'a'.repeat(200_000) } })
    expect(res.status).to.equal(413)
  })

  it('gives no body for 204 or HEAD', async () => {
    expect(await client.delete('/users')).to.include({ status: 204, body: undefined })
    expect(await client.head('/image')).to.include({ status: 200, body: undefined })
  })

  it('has methods that work apart from it', async () => {
    const { get } = client
    expect((await get('/report')).body).to.equal('a,é\n')
  })

  it('gives a redirect as it is, on request', async () => {
    const res = await client.get('/old', { redirect: 'manual' })
    expect([res.status, res.headers.get('location')]).to.eql([302, '/report'])
  })

  it('parses JSON of another media type, on request if the type does not say that it is', async () => {
    const tick = { n: 1, at: '1970-01-01T00:00:00.000Z' }
    expect((await client.get('/hal')).body).to.eql(tick)
    expect((await client.get('/amz')).body).to.be.instanceOf(Blob)
    expect((await client.get('/amz', { as: 'json' })).body).to.eql(tick)
  })

  it('uploads a file', async () => {
    const form = { image: new File([BYTES], 'a.png') }
    const { body } = await client.post('/images', { form, as: 'bytes' })
    expect(Buffer.compare(body, BYTES)).to.equal(0)
  })

  for (const raw of ['é', Buffer.from('é'), new Uint8Array([195, 169]).buffer, new Blob(['é'])]) {
    it(`sends a raw ${raw.constructor.name}`, async () => {
      expect((await client.put('/raw', { raw })).body).to.equal('é')
    })
  }

  it('sends a stream', async () => {
    expect((await client.put('/stream', { raw: new Blob([BYTES]).stream() })).body).to.equal(true)
  })

  it('downloads a file as a Blob or as a stream', async () => {
    const res = await client.get('/image')
    if (res.status !== 200) expect.fail(`The status is ${res.status}.`)
    expect(res.body.type).to.equal('image/png')
    expect(res.headers.get('content-disposition')).to.include('a.png')
    expect(Buffer.from(await res.body.arrayBuffer()).equals(BYTES)).to.equal(true)
    const { body } = await client.get('/image', { as: 'stream' })
    expect((await buffer(body)).equals(BYTES)).to.equal(true)
  })

  it('iterates events, alone or with their names and ids', async () => {
    const [one, two] = [1, 2].map((n) => ({ n, at: '1970-01-01T00:00:00.000Z' }))
    expect(await all(await ticks('soon'))).to.eql([one, two])
    expect(await all((await ticks('soon')).messages())).to.eql([
      { event: 'message', id: undefined, data: one },
      { event: 'last', id: '7', data: two },
    ])
  })

  it('throws from a loop over events that fail', async () => {
    expect(await failure(ticks('badly').then(all))).to.be.instanceOf(Error)
  })

  it('hangs up when a loop over events is left', async () => {
    const stream = await ticks('never')
    const over = once(handlers, 'over')
    for await (const { n } of stream) if (n === 2) break
    await over
  })

  it('ends a loop over events on close()', async () => {
    const stream = await ticks('never')
    const over = once(handlers, 'over')
    for await (const { n } of stream) if (n === 2) setImmediate(() => stream.close())
    await over
  })

  const reason = new Error('No longer wanted.')

  it('rejects with the reason of a signal that has aborted', async () => {
    const signal = AbortSignal.abort(reason)
    expect(await failure(client.get('/report', { signal }))).to.equal(reason)
  })

  it("aborts the handler's signal with its own", async () => {
    const controller = new AbortController()
    handlers.once('started', () => controller.abort(reason))
    const over = once(handlers, 'over')
    expect(await failure(client.get('/slow', { signal: controller.signal }))).to.equal(reason)
    await over
  })

  it('aborts the reading of events', async () => {
    const controller = new AbortController()
    const stream = await ticks('never', controller.signal)
    const over = once(handlers, 'over')
    const read = async () => {
      for await (const { n } of stream) if (n === 2) controller.abort(reason)
    }
    expect(await failure(read())).to.equal(reason)
    await over
  })
}

describe('createClient, over a port', () => {
  let server: Server
  before(() => once((server = express().use('/api', api).listen(0, '127.0.0.1')), 'listening'))
  after(() => void server.close().closeAllConnections())

  behavesAsAClient(() => {
    const { port } = server.address() as AddressInfo
    return createClient<typeof api>({ baseUrl: `http://127.0.0.1:${port}/api` })
  })
})

describe('testClient, in memory', () => behavesAsAClient(() => testClient(api)))
