import { PassThrough, Readable } from 'node:stream'
import { expect } from 'chai'
import { number, object } from 'yup'
import { events, media, reply } from 'yupera'
import { closeAll, expressHost, hosts, yielding } from './media-app.js'

const CSV = 'text/csv; charset=utf-8'

describe('media()', () => {
  afterEach(closeAll)

  async function ask({ route, start }, types, answer) {
    const declared = types.reduce((built, type) => built.returns(media(type)), route.get('/'))
    const app = await start(declared.handler(answer))
    const got = await app.get()
    return { ...got, type: got.headers['content-type'], logged: app.logged() }
  }

  for (const host of hosts) {
    for (const [kind, answer] of Object.entries({
      string: () => 'a,b',
      Uint8Array: () => new TextEncoder().encode('[a,b]').subarray(1, 4),
      Blob: () => new Blob(['a,b']),
      'Node stream': () => Readable.from(['a,', 'b']),
      'web stream': () => new Blob(['a,b']).stream(),
      'async iterable': () => yielding('a,', 'b'),
    })) {
      it(`sends a bare ${kind} as the first declared type on ${host.name}`, async () => {
        const types = ['text/csv', 'text/plain', 'application/octet-stream']
        expect(await ask(host, types, answer)).to.include({ status: 200, type: CSV, text: 'a,b' })
      })
    }
  }

  const named = (name) => () => reply.file(new File(['x'], name))

  for (const [types, what, answer, type] of [
    [['text/*'], 'a bare string', () => 'x', 'text/plain; charset=utf-8'],
    [['*/*'], 'bare bytes', () => Buffer.of(1), 'application/octet-stream'],
    [['image/*'], 'a.png', named('a.png'), 'image/png'],
    [['image/png', 'application/pdf'], 'a.pdf', named('a.pdf'), 'application/pdf'],
    [['image/png'], 'a.html', named('a.html'), 'image/png'],
    [['text/html', 'text/csv'], 'CSV text', () => reply.text('x', { type: 'text/csv' }), CSV],
    [['text/csv; charset=latin1'], 'bare bytes', () => Buffer.of(233), 'text/csv; charset=latin1'],
  ]) {
    it(`sends ${what} as ${type} where ${types.join(' and ')} is declared`, async () => {
      expect(await ask(expressHost, types, answer)).to.include({ status: 200, type })
    })
  }

  const retyped = { headers: { 'Content-Type': 'text/html' } }
  for (const [types, answer, message] of [
    [['text/csv'], () => reply.html('x'), 'is text/html, but is declared as text/csv'],
    [['text/plain'], () => reply.text('x', retyped), 'is text/html, but is declared as text/plain'],
    [['image/*'], named('a.html'), 'is text/html, but is declared as image/*'],
    [['image/png', 'image/gif'], named('a.html'), 'declared as image/png or image/gif'],
    [['image/*'], () => Buffer.of(1), 'is application/octet-stream, but'],
    [['text/csv'], () => ({ id: 1 }), 'A media body is a string, bytes'],
    [['text/csv'], () => reply.ok('x'), 'declared with a media body, but has a JSON body'],
  ]) {
    it(`is a 500 whose log says "${message}"`, async () => {
      const { status, logged } = await ask(expressHost, types, answer)
      expect([status, logged.length]).to.eql([500, 1])
      expect(logged[0]).to.include(message)
    })
  }

  const { route, start } = expressHost
  const [base, Count] = [route.get('/'), object({ n: number() })]
  const csv = base.returns(media('text/csv'))
  const headers = { 'x-rows': number().required() }

  for (const [what, declared, answer] of [
    ['of another type', csv, (source) => reply.stream(source, { type: 'text/html' })],
    ['with another status', csv, (source) => reply.stream(source, { status: 201 })],
    ['with a bad header', csv, (source) => reply.stream(source, { headers: { a: '\n' } })],
    ['without a declared header', base.returns(media('text/csv'), { headers }), reply.stream],
    ['of events where media is declared', csv, reply.events],
    ['of bytes where events are declared', base.returns(events(Count)), reply.stream],
    ['where JSON is declared', base.returns(Count), reply.stream],
    ['that is bare where JSON is declared', base.returns(Count), (source) => source],
  ]) {
    it(`refuses and closes a stream ${what}`, async () => {
      const source = new PassThrough()
      const app = await start(declared.handler(() => answer(source)))
      expect((await app.get()).status).to.equal(500)
      expect([source.destroyed, app.logged().length]).to.eql([true, 1])
    })
  }

  it('stands beside JSON under one status', async () => {
    const app = await start(
      route
        .get('/:format')
        .returns(Count)
        .returns(media('text/csv'))
        .handler(({ params }) =>
          params.format === 'csv' ? reply.text('1', { type: 'text/csv' }) : { n: 1, secret: 2 },
        ),
    )
    expect([(await app.get('/csv')).text, (await app.get('/json')).text]).to.eql(['1', '{"n":1}'])
  })

  it('gives a bare value the declared status', async () => {
    const app = await start(base.returns(201, media('text/csv')).handler(() => 'x'))
    expect((await app.get()).status).to.equal(201)
  })

  it('refuses what is not a media type', () => {
    for (const type of ['csv', '', 'text/csv\n']) expect(() => media(type)).to.throw('media type')
  })
})
