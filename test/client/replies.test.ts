import { expect } from 'chai'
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
})
