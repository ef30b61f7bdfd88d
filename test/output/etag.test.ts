import { setTimeout as sleep } from 'node:timers/promises'
import { expect } from 'chai'
import { number, object } from 'yup'
import { ETag, reply } from 'yupera'
import { closeAll, hosts, yielding } from '../reply/media/media-app.js'

describe('ETag()', () => {
  afterEach(closeAll)

  for (const { name, route, start } of hosts) {
    describe(`on ${name}`, () => {
      const tagged = route.on(['get', 'post'], '/').use(ETag())
      const serving = (handler) => start(tagged.handler(handler))

      it('answers 304 until what is sent changes', async () => {
        const row = { n: 1, secret: 1 }
        const app = await start(tagged.returns(object({ n: number() })).handler(() => row))
        const { etag } = (await app.get()).headers
        expect(etag).to.match(/^W\/"[\w-]{27}"$/)
        expect((await app.ask('HEAD')).headers.etag).to.equal(etag)

        row.secret++
        for (const tags of [etag, etag.slice(2), `"a", ${etag}`, '*']) {
          expect(await app.get('/', { 'if-none-match': tags })).to.include({
            status: 304,
            text: '',
          })
        }
        row.n++
        expect(await app.get('/', { 'if-none-match': etag })).to.include({ text: '{"n":2}' })
      })

      it('answers fetch, which sends no-cache with its conditions', async () => {
        const app = await serving(() => reply.text('a'))
        const headers = { 'if-none-match': (await app.get()).headers.etag }
        expect((await fetch(app.url, { headers })).status).to.equal(304)
      })

      it("prefers the reply's own tag, and keeps its other headers in the 304", async () => {
        const own = { etag: '"v1"', 'cache-control': 'private', vary: 'Accept' }
        const app = await serving(() => reply.ok(1, { headers: own, cookies: { a: 'b' } }))
        const { status, headers } = await app.get('/', { 'if-none-match': '"v1"' })
        expect(status).to.equal(304)
        expect(headers).to.deep.include({ ...own, 'set-cookie': ['a=b; Path=/'] })
        expect(headers).to.not.have.any.keys('content-type', 'content-length')
      })

      it("honours the reply's Last-Modified", async () => {
        const app = await serving(() =>
          reply.ok(1, { headers: { 'last-modified': new Date(5000) } }),
        )
        const since = (time) => app.get('/', { 'if-modified-since': new Date(time).toUTCString() })
        expect([(await since(5000)).status, (await since(4000)).status]).to.eql([304, 200])
      })

      it('tells the same bytes of two types apart', async () => {
        const replies = [reply.text('a'), reply.html('a')]
        const app = await serving(() => replies.pop())
        expect((await app.get()).headers.etag).to.not.equal((await app.get()).headers.etag)
      })

      for (const [what, method, answer, status] of [
        ['POST', 'POST', () => 1, 200],
        ['a 201', 'GET', () => reply.created(1), 201],
        ['a problem', 'GET', () => reply.notFound(), 404],
        ['events', 'GET', () => reply.events(yielding(1)), 200],
      ]) {
        it(`leaves ${what} alone`, async () => {
          const got = await (await serving(answer)).ask(method, '/', { 'if-none-match': '*' })
          expect([got.status, got.headers.etag]).to.eql([status, undefined])
        })
      }

      it('does not buffer a stream to tag it', async () => {
        const { text, headers } = await (await serving(() => reply.stream(yielding('a')))).get()
        expect([text, headers.etag]).to.eql(['a', undefined])
      })

      it('closes a stream whose own tag matches, before the cleanups', async () => {
        const steps = []
        async function* chunks() {
          try {
            yield* ['a', 'b']
          } finally {
            steps.push(await sleep(5, 'closed'))
          }
        }
        const app = await serving(({ defer }) => {
          defer(() => steps.push('cleanup'))
          return reply.stream(chunks(), { headers: { etag: '"v1"' } })
        })
        const { status } = await app.get('/', { 'if-none-match': '"v1"' })
        expect([status, steps, app.logged()]).to.eql([304, ['closed', 'cleanup'], []])
      })
    })
  }
})
