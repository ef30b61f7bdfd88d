import { AsyncLocalStorage } from 'node:async_hooks'
import { once } from 'node:events'
import { connect } from 'node:net'
import { PassThrough, Readable } from 'node:stream'
import { setTimeout as sleep } from 'node:timers/promises'
import { createGzip, gunzipSync } from 'node:zlib'
import { expect } from 'chai'
import compression from 'compression'
import { HttpError, reply } from 'yupera'
import { gate, until } from '../../server/harness.js'
import { closeAll, expressHost, hosts, koaHost, read, yielding } from './media-app.js'

const KINDS = {
  'an async iterable': (chunks) => chunks,
  'a Node stream': (chunks) => Readable.from(chunks, { objectMode: false }),
  'a web stream': (chunks) => ReadableStream.from(chunks),
}
const BLOCK = Buffer.alloc(2 ** 16)

async function* failing(error, ...before) {
  yield* before
  throw error
}

/** A source without end, whose closing takes a moment. */
function endless(steps) {
  const state = { pulls: 0 }
  state.chunks = (async function* () {
    try {
      for (;;) yield (state.pulls++, BLOCK)
    } finally {
      await sleep(5)
      steps.push('closed')
    }
  })()
  return state
}

/** Waits until the source is no longer read. */
async function stalled(state) {
  for (let seen; seen !== state.pulls; await sleep(50)) {
    seen = state.pulls
    expect(seen, 'chunks read ahead of the client').to.be.below(1000)
  }
}

describe('reply.stream', () => {
  afterEach(closeAll)

  for (const { name, route, step, start, serving } of hosts) {
    describe(`on ${name}`, () => {
      /** Serves `answer` with a cleanup that adds to `steps`. */
      const watched = (steps, answer) =>
        serving((context) => {
          context.defer(({ failed }) => steps.push(failed ? 'failed' : 'cleanup'))
          return answer(context)
        })

      for (const [kind, from] of Object.entries(KINDS)) {
        describe(`from ${kind}`, () => {
          it('sends strings and bytes', async () => {
            const chunks = yielding('é,', '', Uint8Array.of(98), Buffer.from('\n'))
            const app = await serving(() => reply.stream(from(chunks), { type: 'text/csv' }))
            const got = await app.get()
            expect(got).to.include({ status: 200, text: 'é,b\n', complete: true })
            expect(got.headers['content-type']).to.equal('text/csv; charset=utf-8')
          })

          it('sends chunks as they come, and cleans up after the last', async () => {
            const [steps, more] = [[], gate()]
            async function* chunks() {
              yield 'a'
              await more.opened
              yield 'b'
              steps.push('ended')
            }
            const response = await (await watched(steps, () => reply.stream(from(chunks())))).open()
            const reading = read(response)
            const [first] = await once(response, 'data')
            expect([String(first), steps]).to.eql(['a', []])
            more.open()
            expect((await reading).text).to.equal('ab')
            await until(() => steps.length > 1)
            expect(steps).to.eql(['ended', 'cleanup'])
          })

          it('waits for a slow client, and is closed before the cleanups when it leaves', async () => {
            const steps = []
            const source = endless(steps)
            const app = await watched(steps, () => reply.stream(from(source.chunks)))
            const response = await app.open()
            await stalled(source)
            const { pulls } = source
            response.resume()
            await until(() => source.pulls > pulls)
            response.destroy()
            await until(() => steps.length > 1)
            expect([steps, app.logged()]).to.eql([['closed', 'cleanup'], []])
          })

          it('is a 500 problem, logged once, if it fails before its first chunk', async () => {
            const steps = []
            const source = () => from(failing(new Error('No disk')))
            const app = await watched(steps, () => reply.stream(source(), { download: 'a.csv' }))
            const { status, headers, text } = await app.get()
            expect([status, headers['content-disposition']]).to.eql([500, undefined])
            expect(text).to.not.include('No disk')
            expect([steps, app.logged()]).to.eql([['failed'], ['No disk']])
          })

          it('cuts the connection, and logs once, if it fails later', async () => {
            const [steps, more] = [[], gate()]
            async function* chunks() {
              yield 'a'
              await more.opened
              throw new Error('No disk')
            }
            const app = await watched(steps, () => reply.stream(from(chunks())))
            const reading = read(await app.open())
            more.open()
            expect(await reading).to.include({ status: 200, text: 'a', complete: false })
            await until(() => steps.length > 0)
            expect([steps, app.logged()]).to.eql([['failed'], ['No disk']])
          })
        })
      }

      it('answers with the HttpError that comes before the first chunk', async () => {
        const app = await serving(() => reply.stream(failing(new HttpError(403))))
        expect([(await app.get()).status, app.logged()]).to.eql([403, []])
      })

      it('sends an empty source as an empty body', async () => {
        const got = await (await serving(() => reply.stream(yielding()))).get()
        expect(got).to.include({ status: 200, text: '', complete: true })
      })

      it('takes a thrown undefined for a failure', async () => {
        const app = await serving(() => reply.stream(failing(undefined, 'a')))
        expect([(await app.get()).complete, app.logged()]).to.eql([false, ['A source threw.']])
      })

      it('takes a Node stream that is destroyed early for a failure', async () => {
        const source = new PassThrough()
        source.write('a')
        const reading = read(await (await serving(() => reply.stream(source))).open())
        source.destroy()
        expect((await reading).complete).to.equal(false)
      })

      it('resets an HTTP/1.0 connection, whose plain closing would end a whole body', async () => {
        const source = new PassThrough()
        source.write('a')
        const socket = connect((await serving(() => reply.stream(source))).port, '127.0.0.1')
        socket.write('GET / HTTP/1.0\r\n\r\n')
        await once(socket, 'data')
        source.destroy(new Error('No disk'))
        expect(await once(socket, 'close').catch((error) => error.code)).to.equal('ECONNRESET')
      })

      for (const [what, chunks, complete] of [
        ['keeps to', ['ab', 'cd', ''], true],
        ['falls short of', ['ab', 'c'], false],
        ['overruns', ['ab', 'cde'], false],
        ['goes on after', ['ab', 'cd', 'e'], false],
      ]) {
        it(`is ${complete ? 'whole' : 'cut'} if it ${what} its Content-Length`, async () => {
          const headers = { 'content-length': 4 }
          const app = await serving(() => reply.stream(yielding(...chunks), { headers }))
          const got = await app.get()
          expect([got.headers['content-length'], got.complete]).to.eql(['4', complete])
          expect(app.logged()).to.have.length(complete ? 0 : 1)
        })
      }

      it('answers HEAD without reading, and closes the source', async () => {
        let reads = 0
        const source = new Readable({ read: () => reads++ })
        const app = await serving(() => reply.stream(source, { type: 'video/mp4' }))
        const { status, headers } = await app.ask('HEAD')
        expect([status, headers['content-type']]).to.eql([200, 'video/mp4'])
        expect([reads, source.destroyed]).to.eql([0, true])
        expect(headers).to.not.have.property('content-length')
      })

      for (const moment of ['the handler', 'the first chunk']) {
        it(`closes the source if the client leaves during ${moment}`, async () => {
          const [steps, source, leave] = [[], new PassThrough(), new AbortController()]
          const app = await watched(steps, async ({ signal }) => {
            leave.abort()
            if (moment === 'the handler') await once(signal, 'abort')
            return reply.stream(source)
          })
          await app.open('/', { signal: leave.signal }).catch(() => undefined)
          await until(() => steps.length > 0)
          expect([source.destroyed, steps.length, app.logged()]).to.eql([true, 1, []])
        })
      }

      it('cleans up even if the source never closes', async () => {
        const steps = []
        async function* stuck() {
          yield 'a'
          await gate().opened
        }
        ;(await (await watched(steps, () => reply.stream(stuck()))).open()).destroy()
        await until(() => steps.length > 0)
        expect(steps).to.eql(['cleanup'])
      })

      it('logs a source that fails to close, once', async () => {
        const steps = []
        const source = new ReadableStream({
          start: (controller) => controller.enqueue('a'),
          cancel: () => Promise.reject(new Error('Still locked')),
        })
        const app = await watched(steps, () => reply.stream(source))
        ;(await app.open()).destroy()
        await until(() => steps.length > 0)
        expect(app.logged()).to.eql(['Still locked'])
      })

      it('closes a source that a wrapping step drops, before the cleanups', async () => {
        const steps = []
        const app = await start(
          route
            .get('/')
            .use(step.wrap(async (_, next) => (await next(), reply.conflict())))
            .handler(({ defer }) => {
              defer(() => steps.push('cleanup'))
              return reply.stream(endless(steps).chunks)
            }),
        )
        expect([(await app.get()).status, steps]).to.eql([409, ['closed', 'cleanup']])
      })
    })
  }

  const { serving } = expressHost

  for (const [build, message] of [
    [() => reply.stream('text'), 'Expected a Node stream, a web stream or an async iterable'],
    [() => reply.stream(yielding({ id: 1 })), 'one is of type object'],
    [() => reply.stream(yielding('a'), { headers: { 'content-length': 'a' } }), 'whole number'],
    [() => yielding('a'), 'send it with reply.stream()'],
  ]) {
    it(`is a 500 whose log says "${message}"`, async () => {
      const app = await serving(build)
      expect((await app.get()).status).to.equal(500)
      expect(app.logged().join()).to.include(message)
    })
  }

  it('is sent only once, and a second try leaves the first alone', async () => {
    const source = new PassThrough()
    const shared = reply.stream(source)
    source.write('a')
    const app = await serving(() => shared)
    const first = read(await app.open())
    expect((await app.get()).status).to.equal(500)
    source.end('b')
    expect(await first).to.include({ text: 'ab', complete: true })
    expect(app.logged()).to.eql(['A streamed reply can be sent only once.'])
  })

  it("keeps the request's AsyncLocalStorage while the client is waited for", async () => {
    const [storage, seen] = [new AsyncLocalStorage(), new Set()]
    async function* chunks() {
      for (let count = 0; count < 300; count++) yield (seen.add(storage.getStore()), BLOCK)
    }
    const front = (_req, _res, next) => storage.run('mine', next)
    await (await serving(() => reply.stream(chunks()), [front])).get()
    storage.disable()
    expect([...seen]).to.eql(['mine'])
  })

  it('is whole, or visibly cut, behind compression', async () => {
    const rows = Array(20).fill('row\n'.repeat(10_000))
    const get = async (chunks) => {
      const app = await serving(() => reply.stream(chunks, { type: 'text/csv' }), [compression()])
      return app.get('/', { 'accept-encoding': 'gzip' })
    }
    expect(String(gunzipSync((await get(yielding(...rows))).bytes))).to.equal(rows.join(''))
    expect((await get(failing(new Error('No disk'), ...rows))).complete).to.equal(false)
  })

  it('is cut when it fails behind Koa middleware that pipes the body on', async () => {
    const gzip = async (ctx, next) => {
      await next()
      ctx.body = ctx.body.pipe(createGzip())
    }
    const source = new PassThrough()
    source.write('a')
    const app = await koaHost.serving(() => reply.stream(source), [gzip])
    const reading = read(await app.open())
    source.destroy(new Error('No disk'))
    expect([(await reading).complete, app.logged()]).to.eql([false, ['No disk']])
  })
})
