import { expect } from 'chai'
import { Console } from 'node:console'
import { Writable } from 'node:stream'
import express from 'express'
import { pino } from 'pino'
import request from 'supertest'
import winston from 'winston'
import { HttpError, route, router } from 'yupera'
import { recordingLogger, start, stopAll } from '../../server/harness.js'

function sink() {
  const lines = []
  const write = (chunk, _encoding, done) => done(void lines.push(String(chunk)))
  return { lines, stream: new Writable({ write }) }
}

/** Runs `handler` once, as `GET /users/:id`. */
function run(logger, handler, headers = { 'x-request-id': 'abc' }) {
  const api = router(route.get('/users/:id').handler(handler))
  const app = express().use(logger === undefined ? api : api.logger(logger))
  return request(app).get('/users/7').set(headers)
}

async function onConsole(work) {
  const { error } = console
  const calls = []
  console.error = (...args) => calls.push(args)
  await work().finally(() => (console.error = error))
  return calls
}

const winstonTo = (stream) =>
  winston.createLogger({ level: 'debug', transports: [new winston.transports.Stream({ stream })] })
const failure = () =>
  Object.assign(new RangeError('Too far', { cause: new Error('Disk full') }), { code: 'E_FAR' })
const STACK = /^RangeError: Too far\n\s+at /
const REQUEST = { requestId: 'abc', route: 'GET /users/:id' }

describe('logging', () => {
  afterEach(stopAll)

  const named = { level: 'debug', formatters: { level: (level) => ({ level }) } }
  for (const [name, create, text] of [
    ['pino', (stream) => pino(named, stream), 'msg'],
    ['a child of pino', (stream) => pino(named, stream).child({ app: 'shop' }), 'msg'],
    ['winston', winstonTo, 'message'],
    ['a child of winston', (stream) => winstonTo(stream).child({ app: 'shop' }), 'message'],
  ]) {
    describe(`through ${name}`, () => {
      async function written(handler) {
        const { lines, stream } = sink()
        await run(create(stream), handler)
        return lines.map((line) => JSON.parse(line))
      }

      it('writes each level, with the fields in either place and the message as text', async () => {
        const levels = ['debug', 'info', 'warn', 'error']
        const lines = await written(({ log }) => {
          for (const level of levels) log[level]('100%s %d', { order: 1 })
          log.info({ order: 1 }, '100%s %d')
        })
        expect(lines.map(({ level }) => level)).to.deep.equal([...levels, 'info'])
        for (const line of lines) {
          expect(line).to.include({ ...REQUEST, order: 1, [text]: '100%s %d' })
          expect(line.app).to.equal(name.includes('child') ? 'shop' : undefined)
        }
      })

      it('writes a thrown error once, with its stack, cause and fields', async () => {
        const [line, ...rest] = await written(() => Promise.reject(failure()))
        expect(line).to.include({ ...REQUEST, level: 'error' })
        expect(line[text]).to.equal('Request failed: GET /users/:id')
        expect(line.err.stack).to.match(STACK)
        expect(line.err.code).to.equal('E_FAR')
        expect(JSON.stringify(line.err)).to.include('Disk full')
        expect(rest).to.deep.equal([])
      })

      it('keeps an error wherever a handler puts it', async () => {
        const lines = await written(({ log }) => {
          log.error('Failed', failure())
          log.error(failure(), 'Failed')
          log.error(failure())
          log.error('Failed', { reason: failure() })
          log.error('Failed', { reasons: [failure()] })
          log.error('Failed', { all: new AggregateError([failure()]) })
        })
        const errors = lines.map((l) => l.err ?? l.reason ?? l.reasons?.[0] ?? l.all.errors[0])
        expect(errors).to.have.length(6)
        for (const { stack } of errors) expect(stack).to.match(STACK)
        expect(lines[2][text]).to.equal('Too far')
      })

      it('writes an error that is its own cause', async () => {
        const reason = failure()
        reason.cause = reason
        const [line] = await written(({ log }) => log.error('Failed', { reason }))
        expect(line.reason).to.include({ message: 'Too far', cause: '[Circular]' })
      })

      it("carries serve()'s own lines and access logs, as fields", async () => {
        const { lines, stream } = sink()
        const api = router(route.get('/users/:id').handler(() => 'Ada'))
        const { url, close } = await start(api, { logger: create(stream), accessLog: true })
        await fetch(`${url}/users/7?key=secret`, { headers: { 'x-request-id': 'abc' } })
        await close()
        const [listening, access] = lines.map((line) => JSON.parse(line))
        expect(listening).to.include({ [text]: `Listening on ${url}`, url })
        expect(access).to.include({ ...REQUEST, level: 'info', path: '/users/7', status: 200 })
        expect(lines.join()).not.to.include('secret')
      })
    })
  }

  it('writes to a console with the message as text, and errors whole', async () => {
    const { lines, stream } = sink()
    await run(new Console(stream), ({ log }) => {
      log.info('100%s', { order: 1 })
      throw failure()
    })
    expect(lines[0]).to.equal("100%s { order: 1, requestId: 'abc', route: 'GET /users/:id' }\n")
    expect(lines[1]).to.match(/^Request failed: GET \/users\/:id .*RangeError: Too far\n\s+at /s)
    expect(lines[1]).to.include('E_FAR').and.include('Disk full')
  })

  it('gives any other logger the message, then the fields with the error itself', async () => {
    const [logger, err] = [recordingLogger(), failure()]
    await run(logger, () => Promise.reject(err))
    expect(logger.lines).to.have.length(1)
    expect(logger.lines[0]).to.include({ ...REQUEST, level: 'error', err })
  })

  for (const value of [7, 'text', null, [1], new Date(0), new Map([[1, 2]])]) {
    it(`puts ${JSON.stringify(value)}, which has no fields, under value`, async () => {
      const logger = recordingLogger()
      await run(logger, ({ log }) => log.info('Seen', value))
      expect(logger.lines).to.deep.equal([{ level: 'info', message: 'Seen', value, ...REQUEST }])
    })
  }

  it('logs a thrown 5xx, but no 4xx', async () => {
    const logger = recordingLogger()
    for (const status of [403, 503]) await run(logger, () => Promise.reject(new HttpError(status)))
    expect(logger.lines.map(({ err }) => err.status)).to.deep.equal([503])
  })

  for (const [logger, count] of [
    [undefined, 2],
    [false, 0],
  ]) {
    it(`writes ${count} errors to the console when the logger is ${logger}`, async () => {
      const handler = ({ log }) => (log.error('First'), Promise.reject(failure()))
      expect(await onConsole(async () => run(logger, handler).expect(500))).to.have.length(count)
    })
  }

  it('is silent under serve() with logger: false', async () => {
    const api = router(route.get('/').handler(() => Promise.reject(failure())))
    const { url } = await start(api, { logger: false, accessLog: true })
    expect(await onConsole(async () => request(url).get('/').expect(500))).to.deep.equal([])
  })

  it("prefers a nested router's logger to its parent's", async () => {
    const [outer, inner] = [recordingLogger(), recordingLogger()]
    const logs = (path) => router(route.get(path).handler(({ log }) => log.info(path)))
    const api = router(logs('/a'), logs('/b').logger(inner), logs('/c').logger(false))
    const app = express().use(api.prefix('/v1').logger(outer))
    for (const path of ['/a', '/b', '/c']) await request(app).get(`/v1${path}`).expect(204)
    const routes = [outer, inner].map(({ lines }) => lines.map((line) => line.route))
    expect(routes).to.deep.equal([['GET /v1/a'], ['GET /v1/b']])
  })

  for (const [what, info] of [
    ['throws', () => expect.fail('Broken')],
    ['rejects', async () => expect.fail('Broken')],
  ]) {
    it(`answers as usual when the logger ${what}, and keeps the line`, async () => {
      const logger = { ...recordingLogger(), info }
      const calls = await onConsole(async () =>
        run(logger, ({ log }) => log.info('Hi')).expect(204),
      )
      expect(calls.map((args) => [args[1], args[3].message])).to.deep.equal([['Hi', 'Broken']])
    })
  }

  for (const logger of [undefined, null, true, console.log, { info() {} }]) {
    it(`refuses ${logger} as a logger`, () => {
      expect(() => router().logger(logger)).to.throw(TypeError, 'A logger needs a method')
    })
  }

  describe('a request id', () => {
    const idFor = async (headers) => (await run(false, ({ log }) => log.requestId, headers)).body

    it('is taken from X-Request-Id', async () => {
      expect(await idFor({ 'x-request-id': 'Root=1-5759e988' })).to.equal('Root=1-5759e988')
    })

    for (const sent of [undefined, '', 'two words', '"quoted"', 'x'.repeat(129)]) {
      it(`is a new UUID in place of ${JSON.stringify(sent?.slice(0, 12))}`, async () => {
        const headers = sent === undefined ? {} : { 'x-request-id': sent }
        const id = await idFor(headers)
        expect(id).to.match(/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/)
        expect(await idFor(headers)).not.to.equal(id)
      })
    }

    it('cannot be replaced by a field', async () => {
      const logger = recordingLogger()
      await run(logger, ({ log }) => log.info('Hi', { requestId: 'other', route: 'other' }))
      expect(logger.lines[0]).to.include(REQUEST)
    })
  })
})
