// Every way of saying no, from every kind of code. None may reach the handler or become a 2xx.
import { expect } from 'chai'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { Readable } from 'node:stream'
import { setTimeout as sleep } from 'node:timers/promises'
import { runInNewContext } from 'node:vm'
import ejs from 'ejs'
import express from 'express'
import express4 from 'express4'
import createError from 'http-errors'
import Koa from 'koa'
import request from 'supertest'
import { string } from 'yup'
import * as onExpress from 'yupera'
import * as onKoa from 'yupera/koa'
import { gate, recordingLogger, rejection } from '../server/harness.js'

const { HttpError, reply } = onExpress
const views = mkdtempSync(join(tmpdir(), 'yupera-views-'))
const page = join(views, 'denied.ejs')
writeFileSync(page, 'denied')

const failed = () => Object.assign(new Error('failed'), { sql: 'secret' })

// Each row has what the code does, the status that the client gets, and perhaps its body.
const VALUES = {
  'a reply': [() => reply.forbidden(), 403],
  'a copy of a reply': [() => ({ ...reply.forbidden() }), 403],
  'a redirect': [() => reply.redirect('/login'), 302],
  'an HttpError': [() => new HttpError(403), 403],
  'an HttpError in a promise': [async () => new HttpError(403), 403],
  'an error of http-errors': [() => createError(401), 401],
  'an Error': [failed, 500],
  "another realm's Error": [() => runInNewContext('new Error("secret")'), 500],
  'a DOMException': [() => new DOMException('secret', 'SecurityError'), 500],
  'a Fetch Response': [() => new Response('secret', { status: 403 }), 500],
  'a redirecting Fetch Response': [() => Response.redirect('http://localhost/'), 500],
  'a rejection with nothing': [() => Promise.reject(), 500],
  'a rejection with a reply': [() => Promise.reject(reply.forbidden()), 500],
}

// A provider's value and a handler's body may be any of these.
const NOT_FIELDS = {
  false: [() => false, 500],
  'a status': [() => 403, 500],
  'a string': [() => 'route', 500],
  'an array of errors': [() => [failed()], 500],
  'a function': [() => () => reply.forbidden(), 500],
  'a step': [() => onExpress.Bearer(), 500],
  'a generator': [() => (async function* () {})(), 500],
  'a successful Fetch Response': [() => new Response('ok'), 500],
}

const THROUGH_RES = {
  send: [({ res }) => void res.status(403).send('denied'), 403, 'denied'],
  'send with a 200': [({ res }) => res.send('denied'), 200, 'denied'],
  sendStatus: [({ res }) => res.sendStatus(401), 401],
  redirect: [({ res }) => res.redirect('/login'), 302],
  writeHead: [({ res }) => void res.writeHead(403).end(), 403],
  'a pipe': [({ res }) => Readable.from(['denied']).pipe(res.status(403)), 403, 'denied'],
  render: [({ res }) => res.status(403).render('denied'), 403, 'denied'],
  'render, returning res': [({ res }) => (res.status(403).render('denied'), res), 403, 'denied'],
  'render with a 200': [({ res }) => res.render('denied'), 200, 'denied'],
  'render with a callback': [
    ({ res }) => res.render('denied', (_, html) => res.status(403).end(html)),
    403,
    'denied',
  ],
  sendFile: [({ res }) => (res.status(403).type('txt').sendFile(page), res), 403, 'denied'],
  'sendFile with a 200': [({ res }) => res.type('txt').sendFile(page), 200, 'denied'],
  download: [({ res }) => res.type('txt').download(page), 200, 'denied'],
  format: [({ res }) => res.format({ html: () => res.render('denied') }), 200, 'denied'],
  'format with no type that fits': [({ res }) => res.format({}), 406],
  'req.next': [({ req }) => req.next(createError(403)), 403],
  'render, and then a throw': [({ res }) => (res.render('denied'), Promise.reject()), 500],
  'a status, and a body later': [
    ({ res }) => (setTimeout(() => res.send('denied'), 5), res.status(403)),
    403,
    'denied',
  ],
  'a status alone': [({ res }) => void res.status(403), 403],
  statusCode: [({ req }) => void (req.res.statusCode = 401), 401],
  'a status and fields': [({ res }) => (res.status(403), { user: null }), 403],
  'a status and a success': [({ res }) => (res.status(403), reply.ok('secret')), 403],
  'a status and a location': [({ res }) => void res.status(303).location('/login'), 303],
}

const THROUGH_CTX = {
  body: [({ ctx }) => void Object.assign(ctx, { status: 403, body: 'denied' }), 403, 'denied'],
  'body with a 200': [({ ctx }) => void (ctx.body = 'denied'), 200, 'denied'],
  'a status alone': [({ ctx }) => void (ctx.status = 403), 403],
  'the status that Koa starts with': [({ ctx }) => void (ctx.status = 404), 404],
  statusCode: [({ ctx }) => void (ctx.res.statusCode = 404), 404],
  'a status and fields': [({ ctx }) => ((ctx.status = 403), { user: null }), 403],
  'a status and a success': [({ ctx }) => ((ctx.status = 403), reply.ok('secret')), 403],
  redirect: [({ ctx }) => ctx.redirect('/login'), 302],
  throw: [({ ctx }) => ctx.throw(401), 401],
  end: [({ ctx }) => ctx.res.writeHead(403).end('denied'), 403, 'denied'],
}

const expressHost = (create) => ({
  yupera: onExpress,
  ways: THROUGH_RES,
  app: (...middleware) =>
    create()
      // Express 4 would take a synchronous engine's page at once.
      .engine('ejs', (...args) => setImmediate(ejs.renderFile, ...args))
      .set('view engine', 'ejs')
      .set('views', views)
      .set('env', 'test')
      .use(...middleware),
  preset: (_, res, next) => (res.status(403), next()),
  setStatus: ({ res }, status) => void res.status(status),
})

const HOSTS = {
  'Express 5': expressHost(express),
  'Express 4': expressHost(express4),
  Koa: {
    yupera: onKoa,
    ways: THROUGH_CTX,
    app: (...middleware) =>
      middleware
        .reduce((app, one) => app.use(one), Object.assign(new Koa(), { silent: true }))
        .callback(),
    preset: (ctx, next) => ((ctx.status = 403), next()),
    setStatus: ({ ctx }, status) => void (ctx.status = status),
  },
}

after(() => rmSync(views, { recursive: true }))

for (const [name, { yupera, ways, app, preset, setStatus }] of Object.entries(HOSTS)) {
  const { anyOf, route, router, services, step } = yupera
  const get = route.get('/')

  describe(`a refusal on ${name}`, () => {
    let ran, logger
    beforeEach(() => ([ran, logger] = [false, recordingLogger()]))
    const handler = () => ((ran = true), 'secret')
    const ask = (item, ...front) => request(app(...front, router(item).logger(logger))).get('/')

    const guards = {
      'a step': (act) => get.use(act).handler(handler),
      'a step that another uses': (act) => get.use(step.use(act).run(() => ({}))).handler(handler),
      "a router's step": (act) => router(get.handler(handler)).use(act),
      'an alternative': (act) => get.use(anyOf(step.run(act))).handler(handler),
      'a wrapping step': (act) => get.use(step.wrap(act)).handler(handler),
      'a wrapping step that calls next all the same': (act) =>
        get.use(step.wrap(async (context, next) => next(await act(context)))).handler(handler),
    }
    const others = {
      'a provider': (act) => get.use(services({ user: act })('user')).handler(handler),
      'a handler': (act) => get.handler(act),
    }

    for (const [who, build] of Object.entries({ ...guards, ...others })) {
      const rows = { ...VALUES, ...ways, ...(who in guards && NOT_FIELDS) }
      it(`from ${who} ends the chain`, async () => {
        for (const [what, [act, status, body]] of Object.entries(rows)) {
          const sent = await ask(build(act))
          expect([what, sent.status, ran]).to.eql([what, status, false])
          expect(sent.text, what).not.to.include('secret')
          if (body) expect(sent.text, what).to.equal(body)
        }
      })
    }

    it('from a wrapping step replaces the success that next() gave', async () => {
      const acts = [() => new HttpError(403), (context) => setStatus(context, 403)]
      for (const act of acts) {
        const late = step.wrap(async (context, next) => (await next(), act(context)))
        await ask(get.use(late).handler(handler)).expect(403)
      }
    })

    it('by dropping the connection ends the chain', async () => {
      for (const drop of [
        (res) => res.destroy(),
        (res) => res.destroy(failed()),
        (res) => res.socket.destroy(),
      ]) {
        const over = gate()
        const act = ({ res, ctx, defer }) => (defer(over.open), void drop(res ?? ctx.res))
        await rejection(ask(get.use(act).handler(handler)))
        expect([await over.opened, ran]).to.eql([{ failed: true }, false])
      }
    })

    it('holds where middleware in front has set the same status', async () => {
      await ask(get.use((context) => setStatus(context, 403)).handler(handler), preset).expect(403)
      expect(ran).to.equal(false)
      await ask(get.use(() => ({})).handler(handler), preset).expect(200)
    })

    it("is a handler's status with its value, checked like any reply", async () => {
      const declared = get.returns({ id: string() }).returns(404, { why: string() })
      const answer = (status) => (context) => (setStatus(context, status), { why: 'gone', sql: 1 })
      await ask(declared.handler(answer(404))).expect(404, { why: 'gone' })
      await ask(get.handler(answer(201))).expect(201, { why: 'gone', sql: 1 })
      await ask(get.handler(answer(204))).expect(204, '')
      await ask(declared.handler(answer(201))).expect(500)
      // To Koa a status is an answer by itself.
      const { status, text } = await ask(declared.handler(answer(409)))
      expect([status, text.includes('gone')]).to.eql([name === 'Koa' ? 409 : 500, false])
    })

    it('by a Fetch Response is logged with what to write instead', async () => {
      await ask(get.handler(() => Response.json({}))).expect(500)
      expect(logger.lines[0].err.message).to.include('reply.status(')
    })

    it('is not what a provider means by a successful Fetch Response', async () => {
      const upstream = services({ upstream: () => new Response('text') })('upstream')
      await ask(get.use(upstream).handler((context) => context.upstream.text())).expect('"text"')
    })

    if (name === 'Koa') {
      it('holds where middleware in front has set the same body', async () => {
        const front = (ctx, next) => ((ctx.body = 'denied'), next())
        await ask(get.use(ways['body with a 200'][0]).handler(handler), front).expect('denied')
      })
      return
    }

    it('is not what a step means by res.set(), or by rendering to a string', async () => {
      const rendered = ({ res }) =>
        new Promise((resolve) => res.render('denied', (_, html) => resolve({ html })))
      const built = get.use(({ res }) => res.set('x-a', '1')).use(rendered)
      await ask(built.handler(({ html }) => html))
        .expect(200, '"denied"')
        .expect('x-a', '1')
    })

    it('is sent as a problem if a step sets a status, returns res and sends nothing', async () => {
      const { body } = await ask(get.use(({ res }) => res.status(403)).handler(handler))
      expect([body.status, ran]).to.eql([403, false])
    })

    it('from a callback that nobody waits for is logged, and ends no process', async () => {
      let late
      const answerLater = ({ res }) => void (late = sleep(20).then(() => res.status(403).json({})))
      for (const built of [
        get.handler(answerLater),
        get.use((context) => (answerLater(context), context.res)).handler(() => 1),
      ]) {
        await ask(built)
        await late
        expect(logger.lines.splice(0).map(({ message }) => message)).to.eql([
          'An answer came after the reply: GET /',
        ])
      }
    })

    it('survives a body that comes after it has been sent', async () => {
      let late
      const act = ({ res }) =>
        void ((late = sleep(5).then(() => res.status(403).json({}))), res.status(403))
      await ask(get.use(act).handler(handler)).expect(403)
      await late
    })
  })
}
