import { Readable } from 'node:stream'
import { expect } from 'chai'
import express from 'express'
import { array, boolean, number, object, string } from 'yup'
import {
  Bearer,
  Body,
  events,
  Headers,
  HttpError,
  media,
  Query,
  reply,
  route,
  router,
  services,
  step,
} from 'yupera'
import { checkApi } from 'yupera/check'
import * as koa from 'yupera/koa'
import { failing, onlyFailure, passing } from './run.js'

const Note = object({ id: number().integer().required(), text: string().required() })

const breaksOn = (test) =>
  route
    .post('/notes')
    .use(
      Body({
        text: string().required(),
        count: number().integer(),
        tags: array(string().required()),
      }),
    )
    .returns(204)
    .handler(({ body }) => {
      if (test(body)) throw new RangeError(`The database refuses ${JSON.stringify(body)}`)
    })

describe('checkApi finds', () => {
  describe('a 5xx', () => {
    it('once, with its route, cause, request and seed', async () => {
      const error = await failing(router(breaksOn(({ text }) => text.includes('\0'))), { seed: 7 })
      expect(error.failures).to.have.length(1)
      const [failure] = error.failures
      expect(failure).to.include({ route: 'POST /notes', check: 'server-error' })
      expect(failure.request).to.deep.equal({
        method: 'POST',
        url: '/notes',
        headers: { 'content-type': 'application/json' },
        body: '{"text":"\\u0000"}',
      })
      expect(failure.cause).to.match(/^RangeError: The database refuses.*\n.*checks\.test\.ts/)
      expect(error.message)
        .to.include(failure.curl)
        .and.include('RangeError')
        .and.include('Seed: 7')
    })

    for (const [what, test, body] of [
      ['a length', ({ text }) => text.length > 1000, { text: 'a'.repeat(1001) }],
      ['a number', ({ count }) => count > 70_000, { text: 'a', count: 70_001 }],
      ['an empty list', ({ tags }) => tags?.length === 0, { text: 'a', tags: [] }],
      ['a long list', ({ tags }) => tags?.length > 3, { text: 'a', tags: ['a', 'a', 'a', 'a'] }],
    ]) {
      it(`and shrinks it to ${what}`, async () => {
        const { request } = await onlyFailure(router(breaksOn(test)))
        expect(JSON.parse(request.body)).to.deep.equal(body)
      })
    }

    it('for each of two faults in one route', async () => {
      const api = router(
        breaksOn(({ text, tags }) => text.includes('\0') || (tags?.length === 0 && tags[0].trim())),
      )
      const { failures } = await failing(api)
      expect(failures.map(({ cause }) => cause.split(':')[0])).to.have.members([
        'RangeError',
        'TypeError',
      ])
    })

    it('and prints the error of a shared step once', async () => {
      const base = route.use(step.run(() => JSON.parse('{')))
      const { message } = await failing(
        router(
          base.get('/a').handler(() => 1),
          base.get('/b').handler(() => 1),
        ),
      )
      expect(message).to.include('Found 1 fault.').and.include('The same in: GET /b')
    })

    const broken = router(breaksOn(() => true))
    for (const [where, api, options] of [
      ['under a silent logger', router(broken.logger(false))],
      ['that is forwarded', broken.errors({ forward: true })],
      ["in the user's app", broken, { app: express().use('/v1', broken), basePath: '/v1' }],
      ['on Koa', koa.router(koa.route.get('/').handler(() => Array(-1)))],
    ]) {
      it(`with its cause, ${where}`, async () => {
        expect((await onlyFailure(api, options)).cause).to.match(/^RangeError/)
      })
    }

    it('for credentials that are made up, or absent where they may be', async () => {
      const api = router(
        route
          .get('/a')
          .use(Bearer())
          .handler(({ token }) => token.split('.')[1].length),
        route
          .get('/b')
          .use(Bearer({ optional: true }))
          .handler(({ token }) => token.length),
      )
      const { failures } = await failing(api, { headers: { authorization: 'Bearer abc.def' } })
      expect(failures.map(({ route }) => route)).to.deep.equal(['GET /a', 'GET /b'])
    })

    it('in a stream that fails after its head', async () => {
      async function* rows() {
        yield 'id\n'
        throw new Error('The cursor is lost')
      }
      const csv = route
        .get('/')
        .returns(media('text/csv'))
        .handler(() => Readable.from(rows()))
      const failure = await onlyFailure(router(csv))
      expect(failure.check).to.equal('server-error')
      expect(failure.cause).to.include('The cursor is lost')
    })
  })

  describe('a status that is not declared', () => {
    const conflict = () => {
      throw new HttpError(409)
    }
    it('though the document has a default', async () => {
      const failure = await onlyFailure(router(route.get('/').returns(Note).handler(conflict)))
      expect(failure).to.include({
        check: 'status',
        message: 'It answered 409, which it does not declare.',
      })
    })

    it('but not of a route that leaves its replies to inference', async () => {
      await passing(router(route.get('/').handler(conflict)))
    })
  })

  describe('a reply that breaks the document', () => {
    for (const [expected, send] of [
      [/at #\/id: .*Expected "integer"/, (res) => res.json({ id: '1', text: 'a' })],
      [/required property "text"/, (res) => res.json({ id: 1 })],
      [/Property "hash"/, (res) => res.json({ id: 1, text: 'a', hash: 'x' })],
      [/its type is text\/html, not application\/json/, (res) => res.send('<p>')],
      [/its body is not JSON/, (res) => res.type('json').send('{')],
      [/it has no body/, (res) => res.end()],
    ]) {
      it(String(expected), async () => {
        const api = router(
          route
            .get('/')
            .returns(Note)
            .handler(({ res }) => void send(res)),
        )
        const { check, message } = await onlyFailure(api)
        expect(check).to.equal('reply')
        expect(message).to.match(expected)
      })
    }

    it('by a missing header', async () => {
      const headers = { 'X-Total': number().required() }
      const list = route
        .get('/')
        .returns(array(), { headers })
        .handler(({ res }) => void res.json([]))
      expect((await onlyFailure(router(list))).message).to.include('lacks the header X-Total')
    })

    it('in an event', async () => {
      const live = route
        .get('/')
        .returns(events(Note))
        .handler(({ res }) => void res.type('text/event-stream').end('data: {"id":1}\n\n'))
      expect((await onlyFailure(router(live))).message).to.include('"text"')
    })

    it('but not in a stream that stays open', async () => {
      async function* ticks() {
        yield { id: 1, text: 'a' }
        await new Promise(() => {})
      }
      const live = route
        .get('/')
        .returns(events(Note))
        .handler(() => reply.events(ticks()))
      expect((await passing(router(live), { runs: 0 })).untested).to.deep.equal([])
    })
  })

  describe('a guard that lets in a request with no credentials', () => {
    const keyed = (refuses) =>
      step
        .use(Headers({ 'X-Key': string() }))
        .security('key', { type: 'apiKey', in: 'header', name: 'X-Key' })
        .returns(401)
        .run(({ headers, req }) =>
          refuses(headers['X-Key'], req) ? reply.unauthorized() : undefined,
        )
    const headers = { 'x-key': 'right-key' }

    it('with or without credentials of its own', async () => {
      const api = router(
        route
          .get('/')
          .use(keyed((key) => key && key !== 'right-key'))
          .handler(() => 1),
      )
      for (const options of [{}, { headers }]) {
        const { check, request } = await onlyFailure(api, options)
        expect([check, request.headers]).to.deep.equal(['security', {}])
      }
    })

    it('for some input only', async () => {
      const guard = keyed((key, req) => key !== 'right-key' && req.query.preview !== 'false')
      const api = router(
        route
          .get('/')
          .use(guard)
          .use(Query({ preview: boolean() }))
          .handler(() => 1),
      )
      expect((await onlyFailure(api, { headers })).request.url).to.equal('/?preview=false')
    })

    it('behind a header that is required, and is no credential', async () => {
      const tenant = Headers({ 'X-Tenant': string().required() })
      const api = router(
        route
          .get('/')
          .use(tenant)
          .use(keyed(() => false))
          .handler(() => 1),
      )
      const { request } = await onlyFailure(api, { headers: { ...headers, 'x-tenant': 'acme' } })
      expect(request.headers).to.have.keys('x-tenant')
    })

    it('but not one that .override has replaced', async () => {
      const service = services({ user: step.use(Bearer()).provide(() => reply.unauthorized()) })
      const api = router(
        route
          .get('/me')
          .use(service('user'))
          .handler(({ user }) => user),
      )
      const { routes } = await passing(api.override(service('user'), () => 'tester'))
      expect(routes[0].note).to.equal('its guard is overridden')
    })
  })

  describe('a resource that is still there after its DELETE', () => {
    function notesThat(remove) {
      const notes = new Map()
      let last = 1000
      return router(
        route
          .post('/notes')
          .returns(201, Note)
          .handler(() => notes.set(++last, { id: last, text: 'a' }).get(last)),
        route
          .get('/notes/:id(int)')
          .returns(Note)
          .returns(404)
          .handler(({ params }) => notes.get(params.id) ?? reply.notFound()),
        route.delete('/notes/:noteId(int)').handler(({ params }) => remove(notes, params.noteId)),
      )
    }

    it('with both requests', async () => {
      const { route, check, curl } = await onlyFailure(
        notesThat((notes, id) => void notes.delete(`${id}`)),
      )
      expect([route, check]).to.deep.equal(['DELETE /notes/:noteId(int)', 'deleted'])
      expect(curl).to.match(/^curl -X DELETE ('\S+\/notes\/10\d\d')\ncurl \1$/)
    })

    it('but not one that is gone, or only promised to go', async () => {
      await passing(notesThat((notes, id) => void notes.delete(id)))
      await passing(notesThat(() => reply.accepted()))
    })

    it('nor one that a DELETE only resets', async () => {
      const both = (path) => route.on(['get', 'delete'], path).handler(() => ({ items: [] }))
      await passing(router(both('/cart'), both('/settings/:key')))
    })

    it('unless it is ignored', async () => {
      await passing(
        notesThat(() => {}),
        { ignore: ({ check }) => check === 'deleted' },
      )
    })
  })

  describe('a request with no answer in time', () => {
    const never = () => new Promise(() => {})

    it('and goes on with the other routes', async () => {
      const api = router(
        route
          .get('/a')
          .use(Query({ page: number() }))
          .handler(({ query }) => (query.page === 0 ? never() : 1)),
        route.get('/b').handler(() => 1),
      )
      const { failures, report } = await failing(api, { timeout: 500 })
      expect(failures.map(({ check, request }) => [check, request.url])).to.deep.equal([
        ['timeout', '/a?page=0'],
      ])
      expect(report.routes.map(({ note }) => note)).to.deep.equal([
        'left after a time-out',
        undefined,
      ])
    })

    it('and stops if nothing answers any more', async () => {
      let free = 3
      const pooled = (path) => route.get(path).handler(() => (free-- > 0 ? 1 : never()))
      const { failures, report } = await failing(router(...['/a', '/b', '/c'].map(pooled)), {
        timeout: 500,
      })
      expect(failures).to.have.length(1)
      expect(report.routes[2].note).to.equal('the API stopped answering')
    })
  })
})

describe('checkApi refuses', () => {
  const api = router(route.get('/').handler(() => 1))
  for (const [message, ...args] of [
    [/takes a router/, 'http://localhost:3000'],
    [/no option "route"/, api, { route: ['GET /'] }],
    [/no route "GET \/x", only: GET \//, api, { routes: ['GET /x'] }],
    [/no route to check/, api, { routes: () => false }],
    [/runs is a whole number/, api, { runs: -1 }],
    [/seed is a whole number/, api, { seed: NaN }],
    [/timeout is a whole number/, api, { timeout: Infinity }],
    [/basePath is a path/, api, { basePath: 'v1' }],
  ]) {
    it(String(message), async () => {
      const error = await checkApi(...args).catch((error) => error)
      expect(error).to.be.instanceOf(TypeError)
      expect(error.message).to.match(message)
    })
  }
})
