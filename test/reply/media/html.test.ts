import { expect } from 'chai'
import { string } from 'yup'
import { Query, reply } from 'yupera'
import { closeAll, expressHost, hosts } from './media-app.js'

const { html } = reply

describe('reply.html', () => {
  afterEach(closeAll)

  for (const { name, route, start } of hosts) {
    it(`escapes a client's text on ${name}`, async () => {
      const app = await start(
        route
          .get('/')
          .use(Query({ q: string().required() }))
          .handler(({ query }) => html`${query.q}`),
      )
      const { headers, text } = await app.get(`/?q=${encodeURIComponent(`<a b="c">'&amp;é`)}`)
      expect(text).to.equal('&lt;a b=&quot;c&quot;&gt;&#39;&amp;amp;é')
      expect(headers['content-type']).to.equal('text/html; charset=utf-8')
    })
  }

  const lookalike = { kind: 'media', body: { type: 'text/html', payload: '<b>' } }
  for (const [what, value, markup] of [
    ['numbers', [0, 1.5, 2n], '01.52'],
    ['null, undefined and false as nothing', [null, undefined, false], ''],
    ['a fragment, escaped once', html`<i>${'<'}</i>`, '<i>&lt;</i>'],
    ['nested lists', [['<', html`<br />`], '>'], '&lt;<br />&gt;'],
    ['trusted markup', html('<hr>'), '<hr>'],
    ['what an object says of itself, escaped', { toString: () => '<b>' }, '&lt;b&gt;'],
    ['data that looks like a fragment as data', lookalike, '[object Object]'],
  ]) {
    it(`inserts ${what}`, async () => {
      const app = await expressHost.serving(() => html`[${value}]`)
      expect((await app.get()).text).to.equal(`[${markup}]`)
    })
  }

  it('gives a fragment a status and headers', async () => {
    const page = html(html`<p>${'<'}</p>`, { status: 404, headers: { 'x-page': 'lost' } })
    const { status, headers, text } = await (await expressHost.serving(() => page)).get()
    expect([status, headers['x-page'], text]).to.eql([404, 'lost', '<p>&lt;</p>'])
  })

  it('never takes another reply or a list for markup', () => {
    for (const other of [reply.text('<b>'), reply.ok(lookalike.body)]) {
      expect(() => html`${other}`).to.throw('other reply.html fragments')
    }
    expect(() => html(['<b>'])).to.throw('other reply.html fragments')
    expect(() => html(undefined)).to.throw('other reply.html fragments')
  })
})
