import { EventEmitter, on, once } from 'node:events'
import { existsSync, readdirSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { expect } from 'chai'
import compression from 'compression'
import { EventSource } from 'eventsource'
import helmet from 'helmet'
import { number, object, string } from 'yup'
import { events, reply, router } from 'yupera'
import { gate, start as serve, until } from '../../server/harness.js'
import { closeAll, expressHost, hosts, koaHost, read, yielding } from './media-app.js'

const Tick = object({ n: number().required() })

/** What an emitter says, until `signal` aborts. */
async function* heard(emitter, signal) {
  for await (const [item] of on(emitter, 'item', { signal })) yield item
}

const timers = () => process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout').length
const descriptors = () => (existsSync('/dev/fd') ? readdirSync('/dev/fd').length : 0)

describe('reply.events', () => {
  afterEach(closeAll)

  for (const { name, route, start, serving } of hosts) {
    describe(`on ${name}`, () => {
      const ticks = (handler) => start(route.get('/').returns(events(Tick)).handler(handler))

      it('casts and strips each event, and writes its name, id and retry', async () => {
        const named = reply.event({ n: 2, secret: 'x' }, { name: 'tock', id: 0, retry: 500 })
        const app = await ticks(() => reply.events(yielding({ n: '1', secret: 'x' }, named)))
        const { headers, text, complete } = await app.get()
        expect([text, complete]).to.eql([
          ':\n\ndata: {"n":1}\n\nevent: tock\nid: 0\nretry: 500\ndata: {"n":2}\n\n',
          true,
        ])
        expect(headers).to.include({
          'content-type': 'text/event-stream; charset=utf-8',
          'cache-control': 'no-store, no-transform',
          'x-accel-buffering': 'no',
        })
      })

      it('takes a generator function as the handler', async () => {
        const app = await ticks(async function* () {
          yield reply.event({ n: 1, secret: 'x' }, { id: 'a' })
        })
        expect((await app.get()).text).to.equal(':\n\nid: a\ndata: {"n":1}\n\n')
      })

      it('cuts the stream at an event that breaks its schema, and logs once', async () => {
        const steps = []
        const app = await ticks(async function* ({ defer }) {
          defer(({ failed }) => steps.push({ failed }))
          try {
            yield* [{ n: 1 }, { secret: 'x' }, { n: 3 }]
          } finally {
            steps.push('closed')
          }
        })
        expect(await app.get()).to.include({ text: ':\n\ndata: {"n":1}\n\n', complete: false })
        await until(() => steps.length > 1)
        expect([steps, app.logged().length]).to.eql([['closed', { failed: true }], 1])
      })

      it('closes a generator before the cleanups that it has registered itself', async () => {
        const [steps, emitter] = [[], new EventEmitter()]
        const app = await ticks(async function* ({ defer, signal }) {
          defer(() => steps.push('cleanup'))
          try {
            yield* heard(emitter, signal)
          } finally {
            steps.push(await sleep(5, 'closed'))
          }
        })
        ;(await app.open()).destroy()
        await until(() => steps.length > 1)
        expect(steps).to.eql(['closed', 'cleanup'])
      })

      it('opens before the first event, and sends heartbeats while it is quiet', async () => {
        const more = gate()
        async function* late() {
          yield await more.opened
        }
        const response = await (await serving(() => reply.events(late(), { heartbeat: 2 }))).open()
        const reading = read(response)
        let beats = 0
        response.on('data', () => ++beats === 4 && more.open(1))
        expect((await reading).text).to.match(/^(:\n\n){4,}data: 1\n\n(:\n\n)*$/)
      })

      it('answers HEAD, and closes the source', async () => {
        const emitter = new EventEmitter()
        const app = await serving(() => reply.events(on(emitter, 'item')))
        const { status, text } = await app.ask('HEAD')
        expect([status, text, emitter.listenerCount('item')]).to.eql([200, '', 0])
      })

      it('leaves nothing behind when 200 clients leave', async () => {
        const [emitter, cleanups] = [new EventEmitter().setMaxListeners(0), []]
        const app = await ticks(({ defer, signal }) => {
          const index = cleanups.push(0) - 1
          defer(() => cleanups[index]++)
          return reply.events(index % 2 ? heard(emitter, signal) : on(emitter, 'item'))
        })
        const warnings = []
        const warn = ({ message }) => warnings.push(message)
        process.once('warning', warn)
        const before = { timers: timers(), descriptors: descriptors() }

        const responses = await Promise.all(Array.from({ length: 200 }, () => app.open()))
        await until(() => emitter.listenerCount('item') === 200)
        expect(timers()).to.be.at.least(200)
        for (const [index, response] of responses.entries()) {
          if (index % 4 < 2) response.socket.resetAndDestroy()
          response.on('error', () => undefined).destroy()
        }

        await until(() => cleanups.every(Boolean))
        await until(() => timers() <= before.timers && descriptors() <= before.descriptors)
        process.off('warning', warn)
        expect(cleanups).to.eql(Array(200).fill(1))
        expect([emitter.listenerCount('item'), app.logged(), warnings]).to.eql([0, [], []])
      })
    })
  }

  const { route, start, serving } = expressHost

  for (const [where, host, front] of [
    ['on Express', expressHost, []],
    ['on Koa', koaHost, []],
    ['behind helmet and compression', expressHost, [helmet(), compression({ threshold: 0 })]],
  ]) {
    it(`reaches an EventSource one event at a time ${where}`, async () => {
      const emitter = new EventEmitter()
      const headers = { 'cache-control': 'private' }
      const app = await host.serving(
        ({ signal }) => reply.events(heard(emitter, signal), { headers }),
        front,
      )
      const source = new EventSource(app.url)
      const notes = ['a\n\nevent: b\r\ndata: c\r', '', null, { id: 1, name: 'é' }]
      try {
        await once(source, 'open')
        for (const [id, data] of notes.entries()) {
          emitter.emit('item', reply.event(data, { name: 'note', id }))
          const [got] = await once(source, 'note')
          expect([JSON.parse(got.data), got.lastEventId]).to.eql([data, String(id)])
        }
      } finally {
        source.close()
      }
      await until(() => emitter.listenerCount('item') === 0)
    })
  }

  it('keeps data that has a name, an id or a data field as data', async () => {
    const data = { '~event': true, name: 'a', id: 1, data: 2 }
    const app = await serving(() => reply.events(ReadableStream.from([data]), { heartbeat: false }))
    expect((await app.get()).text).to.equal(`:\n\ndata: ${JSON.stringify(data)}\n\n`)
  })

  it('keeps line breaks as data under a schema with an async test', async () => {
    const lines = route.get('/').returns(events(string().test(async () => true)))
    const app = await start(lines.handler(() => yielding('a\n\rb', 'c')))
    expect((await app.get()).text).to.equal(':\n\ndata: "a\\n\\rb"\n\ndata: "c"\n\n')
  })

  it('cuts the stream at an event without data', async () => {
    const app = await serving(() => reply.events(yielding(undefined)))
    expect((await app.get()).complete).to.equal(false)
    expect(app.logged()).to.eql(['An event has no data. Send null instead.'])
  })

  it('asks for no more events while the client reads none', async () => {
    let pulls = 0
    async function* flood() {
      for (; pulls < 1000; pulls++) yield 'x'.repeat(2 ** 16)
    }
    const response = await (await serving(() => reply.events(flood(), { heartbeat: 1 }))).open()
    for (let seen; seen !== pulls; await sleep(50)) seen = pulls
    expect(pulls).to.be.below(1000)
    response.destroy()
  })

  it('ends whole at shutdown, and frees a generator that waits on its signal', async () => {
    const emitter = new EventEmitter()
    const running = await serve(
      router(route.get('/').handler(({ signal }) => reply.events(heard(emitter, signal)))),
    )
    const response = await fetch(running.url)
    await until(() => emitter.listenerCount('item') === 1)
    await running.close()
    expect([await response.text(), emitter.listenerCount('item')]).to.eql([':\n\n', 0])
  })

  it('refuses options that would corrupt the stream', () => {
    for (const text of ['a\nb', 'a\rb', 'a\0']) {
      expect(() => reply.event(1, { name: text })).to.throw('name cannot hold a line break')
      expect(() => reply.event(1, { id: text })).to.throw('id cannot hold a line break')
    }
    for (const retry of [-1, 1.5, NaN]) expect(() => reply.event(1, { retry })).to.throw('retry')
    for (const heartbeat of [0, NaN, Infinity]) {
      expect(() => reply.events(yielding(), { heartbeat })).to.throw('heartbeat is false or')
    }
  })
})
