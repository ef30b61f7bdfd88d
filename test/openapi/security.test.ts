import { expect } from 'chai'
import { string } from 'yup'
import {
  anyOf,
  Bearer,
  Body,
  Cookies,
  Headers,
  Query,
  reply,
  route,
  router,
  services,
  step,
  Timeout,
} from 'yupera'
import { openapi } from 'yupera/openapi'
import { assertValidDocument } from '../support/openapi.js'
import { described, info, nothing } from './describe.js'

const bearer = { type: 'http', scheme: 'bearer' } as const
const apiKey = { type: 'apiKey', in: 'header', name: 'X-Key' } as const
const oauth = {
  type: 'oauth2',
  flows: { clientCredentials: { tokenUrl: '/token', scopes: { read: 'Read', write: 'Write' } } },
} as const

describe('what steps add to the document', () => {
  it('is their inputs, statuses and schemes, through services too', async () => {
    const base = services({
      tenant: step
        .use(Headers({ 'X-Tenant': string().required() }))
        .returns(404)
        .provide(() => 1),
      unused: step
        .returns(402)
        .security('key', apiKey)
        .provide(() => 1),
    })
    const service = base.extend({
      user: step
        .use(Bearer())
        .use(base('tenant'))
        .returns(403)
        .provide(() => reply.forbidden()),
    })
    const { document, operation, call } = await described(
      route.get('/me').use(service('user')).use(service('tenant')).returns(204).handler(nothing),
      route.get('/open').returns(204).handler(nothing),
    )
    expect(operation.parameters!.map(({ name }) => name)).to.deep.equal(['X-Tenant'])
    expect(operation.responses).to.have.all.keys('204', '400', '401', '403', '404', 'default')
    expect(operation.security).to.deep.equal([{ bearer: [] }])
    expect(document.components.securitySchemes).to.deep.equal({ bearer })
    expect(document.paths['/open']!.get!.security).to.deep.equal([])

    expect((await call()).status).to.equal(401)
    const headers = { authorization: 'Bearer a', 'x-tenant': 'a' }
    expect((await call('/me', (req) => req.set(headers))).status).to.equal(403)
  })

  const key = step.security('key', apiKey).run(nothing)
  const scoped = (scope: string) =>
    step
      .use(Bearer())
      .security('oauth', oauth, { scopes: [scope] })
      .run(nothing)
  const header = { type: 'apiKey', in: 'header', name: 'Authorization' }
  const token = { ...header, description: 'Send "Token <token>".' }
  const inWords = (name: string, scheme: object) =>
    step
      .use(Bearer({ schemes: ['Token'] }))
      .security(name, scheme as never)
      .run(nothing)
  const reading = (input: object, scheme: object) =>
    step
      .use(input as never)
      .security('key', scheme as never)
      .run(nothing)
  const inQuery = { type: 'apiKey', in: 'query', name: 'key' }
  const inCookie = { type: 'apiKey', in: 'cookie', name: 'key' }
  const readsKey = reading(Headers({ 'x-key': string().required() }), apiKey)
  // prettier-ignore
  const cases = [
    ['an optional token', [Bearer({ optional: true })], [{ bearer: [] }, {}], { bearer }],
    ['an optional token that is then required', [Bearer({ optional: true }), Bearer()], [{ bearer: [] }], { bearer }],
    ['two credentials', [Bearer(), key], [{ bearer: [], key: [] }], { bearer, key: apiKey }],
    ['the scheme of a step around Bearer()', [scoped('read'), scoped('write')], [{ oauth: ['read', 'write'] }], { oauth }],
    ['Authorization as a plain header', [Headers({ Authorization: string().required() })], [{ authorizationHeader: [] }], { authorizationHeader: header }],
    ['another word than Bearer', [Bearer({ schemes: ['Token'] })], [{ token: [] }], { token }],
    ['that word, under a scheme that would send Bearer', [inWords('jwt', bearer)], [{ token: [] }], { token }],
    ['that word, under a scheme that can send it', [inWords('own', header)], [{ own: [] }], { own: header }],
    ['a key in a header, once', [readsKey], [{ key: [] }], { key: apiKey }],
    ['a key in the query, once', [reading(Query({ key: string() }), inQuery)], [{ key: [] }], { key: inQuery }],
    ['a key in a cookie, once', [reading(Cookies({ key: string() }), inCookie)], [{ key: [] }], { key: inCookie }],
    ['alternatives', [anyOf(readsKey, scoped('read'))], [{ key: [] }, { oauth: ['read'] }], { key: apiKey, oauth }],
    ['alternatives beside a required key', [key, anyOf(Bearer(), scoped('read'))], [{ key: [], bearer: [] }, { key: [], oauth: ['read'] }], { key: apiKey, bearer, oauth }],
  ] as const
  for (const [name, steps, security, schemes] of cases) {
    it(`covers ${name}`, async () => {
      let builder = route.get('/')
      for (const one of steps) builder = builder.use(one as never) as never
      const { document, operation } = await described(builder.handler(nothing))
      expect(operation.security).to.deep.equal(security)
      expect(operation).to.not.have.property('parameters')
      expect(document.components.securitySchemes).to.deep.equal(schemes)
    })
  }

  it('requires nothing that only one alternative reads', async () => {
    const signed = step
      .use(Headers({ 'X-Time': string().required() }))
      .use(Body({ sign: string().required() }))
      .run(nothing)
    const { operation } = await described(
      route.post('/').use(anyOf(signed, Bearer())).handler(nothing),
    )
    expect(operation.parameters!.map(({ name, required }) => [name, required])).to.deep.equal([
      ['X-Time', false],
    ])
    expect(operation.requestBody!.required).to.equal(false)
  })

  it("is what a router's steps declare too", async () => {
    const ping = route.get('/').returns(204).handler(nothing)
    const { operation } = await described(router(ping).use(Bearer()).use(Timeout(1000)))
    expect(operation.security).to.deep.equal([{ bearer: [] }])
    expect(operation.responses).to.have.all.keys('204', '401', '503', 'default')
  })

  it("joins the root's security, which a route without its own inherits", async () => {
    const api = router(
      route
        .get('/open')
        .use(Headers({ 'X-Key': string() }))
        .handler(nothing),
      route
        .get('/me')
        .use(Bearer({ optional: true }))
        .handler(nothing),
    )
    const security = [{ key: [] }]
    const document = openapi(api, { ...info, security, securitySchemes: { key: apiKey } })
    await assertValidDocument(document)
    expect(document.security).to.deep.equal(security)
    expect(document.components.securitySchemes).to.deep.equal({ key: apiKey, bearer })
    expect(document.paths['/open']!.get).to.have.all.keys('responses')
    expect(document.paths['/me']!.get!.security).to.deep.equal([
      { key: [], bearer: [] },
      { key: [] },
    ])
  })

  it('takes the fuller of two schemes with one name, and refuses two that clash', () => {
    const using = (path: string, scheme: object) =>
      route
        .get(path)
        .use(step.security('bearer', scheme as never).run(nothing))
        .handler(nothing)
    const jwt = { ...bearer, bearerFormat: 'JWT' }
    const { components } = openapi(router(using('/a', bearer), using('/b', jwt)), info)
    expect(components.securitySchemes).to.deep.equal({ bearer: jwt })
    expect(() => openapi(router(using('/a', bearer), using('/b', apiKey)), info)).to.throw(
      'GET /a and GET /b have different security schemes that are both named "bearer"',
    )
  })
})
