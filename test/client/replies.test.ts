import { expect } from 'chai'
import { createParser } from 'eventsource-parser'
import fc from 'fast-check'
import type { Route, RouteGroup } from 'yupera'
import { createClient, type EventStream } from 'yupera/client'

/** The body that a client reads from a reply, which may be a proxy's and not a route's. */
async function bodyOf(body: ConstructorParameters<typeof Response>[0], type?: string) {
  const headers = type ? { 'content-type': type } : undefined
  const client = createClient<RouteGroup<Route<never, 'get', '/'>>>({
    fetch: async () => new Response(body, { status: 502, headers }),
  })
  const res = await client.get('/')
  expect(res.status).to.equal(502)
  return res.body
}

describe('the body that a client reads', () => {
  for (const [type, body, expected] of [
    ['application/json', 'null', null],
    ['Application/JSON; charset=utf-8', '"a"', 'a'],
    ['application/problem+json', '{"status":502}', { status: 502 }],
    ['application/json', '<h1>Bad Gateway</h1>', '<h1>Bad Gateway</h1>'],
    ['text/html', '<p>é', '<p>é'],
    ['text/plain', '', ''],
    ['text/plain; charset=iso-8859-1', new Uint8Array([0xe9]), 'é'],
    ['text/plain; charset=unheard-of', 'é', 'é'],
    [undefined, new Uint8Array(), undefined],
    [undefined, null, undefined],
  ] as const) {
    it(`is ${JSON.stringify(expected)} for ${type} and ${JSON.stringify(body)}`, async () => {
      expect(await bodyOf(body, type)).to.eql(expected)
    })
  }

  for (const type of ['image/png', 'application/json-seq', undefined]) {
    it(`is a Blob for ${type}`, async () => {
      expect(await bodyOf(new Uint8Array(3), type))
        .to.be.instanceOf(Blob)
        .with.property('size', 3)
    })
  }

  it('is the same events wherever the chunks are cut', async () => {
    const bytes = Buffer.from(
      ':\n\nid: 1\r\nevent: a\r\ndata: "é😀\u2028"\r\n\r\nretry: 5\n\ndata:[1,\ndata: 2]\n\ndata: 3',
    )
    for (let cut = 0; cut <= bytes.length; cut++) {
      const stream = ReadableStream.from([bytes.subarray(0, cut), bytes.subarray(cut)])
      const events = (await bodyOf(stream, 'text/event-stream')) as EventStream<unknown>
      const messages = []
      for await (const message of events.messages()) messages.push(message)
      expect(messages).to.eql([
        { event: 'a', id: '1', data: 'é😀\u2028' },
        { event: 'message', id: '1', data: [1, 2] },
      ])
    }
  })

  it('is the events that eventsource-parser finds, in any stream of JSON data', async () => {
    const word = fc.string({ unit: fc.constantFrom(...'a1 :é😀\u2028\t'), maxLength: 4 })
    const field = (name, value) =>
      fc.tuple(fc.constantFrom(':', ': '), value).map((rest) => name + rest.join(''))
    const other = fc.oneof(...['', 'id', 'event', 'retry', 'Data'].map((name) => field(name, word)))
    const data = fc
      .tuple(fc.jsonValue({ maxDepth: 2, stringUnit: 'grapheme' }), fc.constantFrom(0, 1))
      .map(([value, indent]) => JSON.stringify(value, null, indent))
      .map((json) => json.split('\n').map((line) => `data: ${line}`))
    const event = fc
      .tuple(fc.array(other, { maxLength: 3 }), data, fc.array(other, { maxLength: 1 }))
      .map((lines) => [...lines.flat(), ''])
    const stream = fc
      .tuple(fc.array(event, { maxLength: 4 }), fc.constantFrom('\n', '\r\n'))
      .map(([events, end]) => Buffer.from(events.flat().join(end) + end))

    const property = fc.asyncProperty(stream, fc.array(fc.nat(40)), async (bytes, sizes) => {
      let at = 0
      const chunks = sizes.map((size) => bytes.subarray(at, (at += size)))
      // With many chunks it is whole, and with few it is cut short.
      if (sizes.length > 2) chunks.push(bytes.subarray(at))

      const expected = []
      let lastId
      createParser({
        onEvent: ({ event = 'message', id = lastId, data }) =>
          expected.push({ event, id: (lastId = id), data: JSON.parse(data) }),
      }).feed(Buffer.concat(chunks).toString().replace(/\r$/, ''))

      const events = await bodyOf(ReadableStream.from(chunks), 'text/event-stream')
      const messages = []
      for await (const message of (events as EventStream<unknown>).messages())
        messages.push(message)
      expect(messages).to.eql(expected)
    })
    await fc.assert(property, { seed: 1, numRuns: 300 })
  })
})
