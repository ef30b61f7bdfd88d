import Module from 'node:module'
import { expect } from 'chai'
import express from 'express'
import Koa from 'koa'
import request from 'supertest'
import { number, object, string } from 'yup'
import { Bearer, Query, route, router } from 'yupera'
import * as koa from 'yupera/koa'
import { docs, openapi, type OpenApiDocument } from 'yupera/openapi'
import { assertValidDocument } from '../support/openapi.js'
import { info, to } from './describe.js'

const ping = route
  .get('/ping')
  .use(Query({ n: number() }))
  .returns(string())
  .handler(() => 'pong')
const api = router(ping)
const v1 = api.prefix('/v1')
const app = (served: express.RequestHandler, mount = '/') => express().use(mount, served)
const from = (url: string, base: string) => new URL(url, `http://localhost${base}`).pathname

describe('docs()', () => {
  it('serves the document of the router, and is not in it', async () => {
    const whole = router(api, docs(api, info))
    const { body } = await request(app(whole)).get('/openapi.json').expect('content-type', /json/)
    await assertValidDocument(body)
    const servers = [{ url: '.', description: 'This server' }]
    expect(body).to.deep.equal({ ...openapi(api, info), servers })
    expect(openapi(whole, info)).to.deep.equal(openapi(api, info))
  })

  it('keeps the servers that it is given', async () => {
    const given = { ...info, servers: [{ url: 'https://api.example.com' }] }
    const { body } = await request(app(router(v1, docs(v1, given)))).get('/openapi.json')
    expect(body).to.deep.equal(openapi(v1, given))
  })

  const onKoa = koa.router(koa.route.get('/ping').handler(() => 'pong'))
  // prettier-ignore
  const places = [
    ['at the root', app(router(api, docs(api, info))), '', '/ping'],
    ['under a mount path', app(router(api, docs(api, info)), '/a/b'), '/a/b', '/a/b/ping'],
    ['under a prefix', app(router(api, docs(api, info)).prefix('/a')), '/a', '/a/ping'],
    ['under a prefix with a parameter', app(router(api, docs(api, info)).prefix('/:org')), '/7', '/7/ping'],
    ['beside a prefixed API', app(router(v1, docs(v1, info))), '', '/v1/ping'],
    ['beside an API that is prefixed later', app(router(v1, docs(api, info))), '', '/v1/ping'],
    ['added to a prefixed API', app(v1.add(docs(v1, info)), '/m'), '/m/v1', '/m/v1/ping'],
    ['added, and prefixed again', app(v1.add(docs(v1, info)).prefix('/a')), '/a/v1', '/a/v1/ping'],
    ['under a prefix of its own', app(router(v1, router(docs(v1, info)).prefix('/x/y')), '/m'), '/m/x/y', '/m/v1/ping'],
    ['in the second of two copies', app(router(...['/a', '/b'].map((prefix) => router(api, docs(api, info)).prefix(prefix)))), '/b', '/b/ping'],
    ['in a router of its own', express().use('/m', api, router(docs(api, info))), '/m', '/m/ping'],
    ['on Koa', new Koa().use(koa.router(onKoa, docs(onKoa, info)).prefix('/a')).callback(), '/a', '/a/ping'],
  ] as const
  for (const [name, served, base, expected] of places) {
    it(`links to its files and to the API ${name}`, async () => {
      for (const slash of ['', '/']) {
        const at = `${base}/docs${slash}`
        const { text } = await request(served).get(`${at}?a=b/`).expect('content-type', /html/)
        const links = [...text.matchAll(/(?:href|src)="(.*?)"/g)].map(([, url]) => from(url!, at))
        expect(links).to.have.length(5)
        for (const link of links) await request(served).head(link).expect(200)

        const source = `${base}/openapi.json${slash}`
        const { servers, paths } = (await request(served).get(source)).body
        const url = from(servers[0].url, source).replace(/\/$/, '') + Object.keys(paths)[0]
        expect(url).to.equal(expected)
        await request(served).get(url).expect(200, '"pong"')
      }
    })
  }

  it('describes errors as the routers around the API send them', async () => {
    const schema = object({ message: string() }).meta({ id: 'Failure' })
    const inner = api.errors({ invalidStatus: 422 })
    const outer = router(inner, docs(inner, info)).errors({
      invalidStatus: 400,
      schema,
      format: ({ title }) => ({ message: title }),
    })
    await request(app(outer)).get('/ping?n=x').expect(422, { message: 'Unprocessable Content' })
    const { paths } = (await request(app(outer)).get('/openapi.json')).body
    expect(paths['/ping'].get.responses[422].content).to.deep.equal({
      'application/json': { schema: to('Failure') },
    })
  })

  it('is guarded whole by a step of its router, which the document then leaves out', async () => {
    const served = app(router(api, router(docs(api, info)).use(Bearer())))
    for (const path of ['/docs', '/docs/start.js', '/docs/swagger-ui.css', '/openapi.json']) {
      await request(served).head(path).expect(401)
      await request(served).head(path).auth('a', { type: 'bearer' }).expect(200)
    }
    const { body } = await request(served).get('/openapi.json').auth('a', { type: 'bearer' })
    expect(body.paths['/ping'].get.security).to.deep.equal([])
  })

  it('describes the steps of the routers around the API', async () => {
    const served = app(router(router(api).use(Bearer()), docs(api, info)))
    await request(served).get('/ping').expect(401)
    const { body } = await request(served).get('/openapi.json')
    expect(body.paths['/ping'].get.security).to.deep.equal([{ bearer: [] }])
  })

  it('serves the version that is asked for, as edit() leaves it', async () => {
    const edit = (document: OpenApiDocument) => void delete document.servers
    const served = app(router(api, docs(api, { ...info, openapi: '3.2', edit })))
    const { body } = await request(served).get('/openapi.json')
    expect(body).to.include({ openapi: '3.2.0' }).and.not.have.property('servers')
  })

  it("serves Scalar's bundle in place of Swagger UI, and knows no third page", async () => {
    const served = app(router(docs(api, { ...info, ui: 'scalar' })))
    expect((await request(served).get('/docs')).text).to.include('src="docs/standalone.js"')
    await request(served)
      .head('/docs/standalone.js')
      .expect(200)
      .expect('content-type', /script/)
    await request(served).head('/docs/swagger-ui.css').expect(404)
    expect(() => docs(api, { ...info, ui: 'redoc' as never })).to.throw(
      'or \'scalar\', not "redoc"',
    )
  })

  it("serves Swagger UI's files with their types, and no others", async () => {
    const served = app(router(docs(api, info)))
    for (const [name, type] of [
      ['start.js', /^text\/javascript/],
      ['swagger-ui-bundle.js', /^text\/javascript/],
      ['swagger-ui.css', /^text\/css/],
      ['oauth2-redirect.html', /^text\/html/],
    ] as const) {
      await request(served).head(`/docs/${name}`).expect(200).expect('content-type', type)
    }
    const { headers } = await request(served).head('/docs/swagger-ui.css')
    await request(served)
      .get('/docs/swagger-ui.css')
      .set('if-none-match', headers.etag!)
      .expect(304)
    for (const name of ['index.html', 'package.json', '..%2Fyup%2Fpackage.json']) {
      await request(served).get(`/docs/${name}`).expect(404)
    }
  })

  it('writes the title as text', async () => {
    const served = app(router(docs(api, { ...info, title: '</title></script><b>' })))
    const { text } = await request(served).get('/docs')
    expect(text).to.include('<title>&lt;/title&gt;&lt;/script&gt;&lt;b&gt;</title>')
  })

  it('throws at once for a mistake in the document', () => {
    expect(() => docs(api, { title: 'Shop' } as never)).to.throw('needs a title and a version')
  })

  it('says what to install if the page is missing, which openapi() does not need', () => {
    const loader = Module as unknown as {
      _resolveFilename(name: string, ...rest: unknown[]): string
    }
    const original = loader._resolveFilename
    loader._resolveFilename = (name, ...rest) =>
      original.call(Module, name.replace(/swagger-ui-dist|@scalar/, 'not-installed'), ...rest)
    try {
      expect(() => docs(api, info)).to.throw('npm install swagger-ui-dist')
      expect(() => docs(api, { ...info, ui: 'scalar' })).to.throw('install @scalar/api-reference')
      expect(openapi(api, info).paths).to.have.all.keys('/ping')
    } finally {
      loader._resolveFilename = original
    }
  })
})
