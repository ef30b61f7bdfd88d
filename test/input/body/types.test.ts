import { expect } from 'chai'
import Koa from 'koa'
import { once } from 'node:events'
import { connect, createServer } from 'node:http2'
import { number, object, ref, string } from 'yup'
import { Body, BodyStream, Cookies, file, Form, Headers, Params, Query } from 'yupera'
import { RawBody, route } from 'yupera'
import * as koa from 'yupera/koa'
import { bodyWarnings } from '../../../src/input/body/body-types.js'
import { declarationsOf, ROUTE } from '../../../src/route/declaration.js'
import { mounted } from '../../support/mounted.js'
import { closeServers, JSON_TYPE, multipart, MULTIPART, serving, URL_ENCODED } from './app.js'

const FORM_DATA = 'multipart/form-data'

describe('the type of a body', () => {
  afterEach(closeServers)

  const fields = { n: number().required() }
  const SENT = {
    [JSON_TYPE]: '{"n":1}',
    'application/merge-patch+json': '{"n":1}',
    'Text/Plain; charset=utf-8': '{"n":1}',
    '': '{"n":1}',
    [URL_ENCODED]: 'n=1',
    [MULTIPART]: multipart(['name=n', '1']),
  }

  for (const [step, type, taken] of [
    [Body, undefined, [JSON_TYPE, 'application/merge-patch+json']],
    [Body, 'text/plain', ['Text/Plain; charset=utf-8']],
    [Body, [JSON_TYPE, URL_ENCODED], [JSON_TYPE, URL_ENCODED]],
    [Body, ['TEXT/*', FORM_DATA], ['Text/Plain; charset=utf-8', MULTIPART]],
    [Body, '*/*', Object.keys(SENT)],
    [Form, undefined, [URL_ENCODED, MULTIPART]],
    [Form, URL_ENCODED, [URL_ENCODED]],
    [Form, [FORM_DATA], [MULTIPART]],
  ]) {
    it(`is held to ${type ?? 'the default'} by ${step.name}`, async () => {
      const app = await serving(step(fields, { type }))
      for (const [sent, body] of Object.entries(SENT)) {
        const { status, json } = await app.post(sent, body)
        if (taken.includes(sent)) expect(json, sent).to.eql({ body: { n: 1 } })
        else expect(status, sent).to.equal(415)
      }
      expect((await app.post(undefined)).faults).to.eql(['# required'])
    })
  }

  it('is named in the 415', async () => {
    const app = await serving(Body(fields, { type: ['text/plain', JSON_TYPE] }))
    expect((await app.post('a/b', 'a')).headers.accept).to.equal('text/plain, application/json')
  })

  it('lets Body take a file if it may be multipart', async () => {
    const app = await serving(Body({ doc: file() }, { type: [JSON_TYPE, FORM_DATA] }))
    const { json } = await app.post(MULTIPART, multipart(['name=doc; filename=a', 'a']))
    expect(json.body.doc.content).to.equal('a')
  })

  it('throws at once if it could never work', () => {
    expect(() => Body(fields, { type: 'json' })).to.throw(TypeError, 'takes media types')
    expect(() => Form(fields, { type: JSON_TYPE })).to.throw(TypeError, 'use Body()')
    expect(() => Form({ doc: file() }, { type: URL_ENCODED })).to.throw(TypeError, '"doc" is one')
  })

  it('warns, naming the route, if no type suits all its steps', async () => {
    const warned = once(process, 'warning')
    route
      .post('/both')
      .use(Body(fields))
      .use(Form(fields))
      .handler(() => 1)
    expect((await warned)[0].message).to.match(/^POST \/both: .*Body\(schema, { type/)
  })

  it('gives no warning if one does', () => {
    for (const steps of [
      [RawBody({ type: 'application/vnd.a+json' }), Body(fields)],
      [RawBody({ type: 'application/*' }), Body(fields)],
      [RawBody(), Form(fields), Form(fields, { type: FORM_DATA })],
    ]) {
      const built = steps.reduce((builder, step) => builder.use(step), route.post('/'))
      expect(bodyWarnings(declarationsOf(built.handler(() => 1)[ROUTE]).inputs)).to.eql([])
    }
  })

  const Optional = object(fields).optional()
  for (const [name, step] of Object.entries({
    Body: Body(Optional),
    Form: Form(Optional),
    RawBody: RawBody({ type: 'a/b' }),
    BodyStream: BodyStream({ type: 'a/b' }),
  })) {
    it(`is not needed by ${name} for a chunked body that has no chunks`, async () => {
      const app = await serving(step)
      expect((await app.post(undefined, [])).status).to.equal(200)
      expect((await app.post(undefined, ['a'])).status).to.equal(415)
    })

    it(`is not needed by ${name} for a body that HTTP/2 leaves out`, async () => {
      const built = koa.route.post('/').use(step)
      const app = new Koa().use(koa.router(built.handler(() => 1)))
      const server = createServer(app.callback()).listen(0, '127.0.0.1')
      await once(server, 'listening')
      const session = connect(`http://127.0.0.1:${server.address().port}`)
      const status = async (endStream: boolean, body?: string) => {
        const stream = session.request({ ':method': 'POST' }, { endStream })
        return (await once(stream.end(body).resume(), 'response'))[0][':status']
      }
      try {
        expect([await status(true), await status(false), await status(false, 'a')]).to.eql([
          200, 200, 415,
        ])
      } finally {
        session.destroy()
        server.close()
      }
    })
  }
})

describe("the request's context", () => {
  const mine = { id: string().oneOf([ref('$user')]) }
  for (const [step, send] of [
    [Params, (app, id) => app.post(`/${id}`)],
    [Query, (app, id) => app.post(`/x?id=${id}`)],
    [Headers, (app, id) => app.post('/x').set({ id })],
    [Cookies, (app, id) => app.post('/x').set({ cookie: `id=${id}` })],
    [Body, (app, id) => app.post('/x').send({ id })],
    [Form, (app, id) => app.post('/x').field({ id })],
  ]) {
    it(`reaches the schema of ${step.name}`, async () => {
      const signedIn = route.post('/:id').use(() => ({ user: 'me' }))
      const app = mounted(signedIn.use(step(mine)).handler(() => 1))
      await send(app, 'me').expect(200)
      await send(app, 'you').expect(400)
    })
  }
})
