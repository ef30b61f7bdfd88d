import { expect } from 'chai'
import { reply } from 'yupera'
import { closeAll, hosts } from './media-app.js'

describe('reply.text', () => {
  afterEach(closeAll)

  for (const { name, serving } of hosts) {
    describe(`on ${name}`, () => {
      it('sends UTF-8 with its length in bytes, and forbids sniffing', async () => {
        const app = await serving(() => reply.text('<b>żółć</b>'))
        const { status, headers, text } = await app.get()
        expect([status, text]).to.eql([200, '<b>żółć</b>'])
        expect(headers).to.include({
          'content-type': 'text/plain; charset=utf-8',
          'content-length': '15',
          'x-content-type-options': 'nosniff',
        })
      })

      it('takes a type, a status, a download name, headers and cookies', async () => {
        const app = await serving(() =>
          reply.text('a,b', {
            type: 'text/csv',
            status: 201,
            download: 'a.csv',
            headers: { 'x-rows': 1 },
            cookies: { seen: 'yes' },
          }),
        )
        const { status, headers } = await app.get()
        expect(status).to.equal(201)
        expect(headers).to.deep.include({
          'content-type': 'text/csv; charset=utf-8',
          'content-disposition': 'attachment; filename="a.csv"',
          'x-rows': '1',
          'set-cookie': ['seen=yes; Path=/'],
        })
      })

      it('sends an empty string as a 200', async () => {
        const { status, headers } = await (await serving(() => reply.text(''))).get()
        expect([status, headers['content-length']]).to.eql([200, '0'])
      })

      it('answers HEAD with the length alone, and can be sent again', async () => {
        const robots = reply.text('hello')
        const app = await serving(() => robots)
        const { headers, text } = await app.ask('HEAD')
        expect([headers['content-length'], text]).to.eql(['5', ''])
        expect((await app.get()).text).to.equal('hello')
      })

      for (const [type, message] of [
        ['csv', 'such as "text/csv", not "csv"'],
        ['text/*', 'not "text/*"'],
        ['text/csv\r\nx-other: 1', 'such as "text/csv"'],
        ['text/csv; charset=iso-8859-1', 'For iso-8859-1, give its bytes'],
      ]) {
        it(`is a 500 with the type ${JSON.stringify(type)}`, async () => {
          const app = await serving(() => reply.text('é', { type }))
          expect((await app.get()).status).to.equal(500)
          expect(app.logged().join()).to.include(message)
        })
      }
    })
  }

  it('refuses what is not a string, and a status that has no body', () => {
    expect(() => reply.text(5)).to.throw('takes a string')
    expect(() => reply.text('x', { status: 204 })).to.throw('A 204 reply cannot have a body')
  })
})
