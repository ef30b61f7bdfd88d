import express from 'express'
import Koa from 'koa'
import { expectAssignable, expectError, expectType } from 'tsd'
import { number } from 'yup'
import { createClient } from '../dist/client/index.js'
import { route, router } from '../dist/index.js'
import * as koa from '../dist/koa.js'
import { docs, openapi, type OpenApiDocument, type OpenApiInfo } from '../dist/openapi/index.js'

const count = route
  .get('/count')
  .returns(number().required())
  .handler(() => 1)
const api = router(count)
const onKoa = koa.router(koa.route.get('/').handler(() => 1))
const info = { title: 'Shop', version: '1.0.0' }

// Any router is described, and nothing else.
expectType<OpenApiDocument>(openapi(api, info))
expectType<OpenApiDocument>(openapi(api.prefix('/v1').errors({ invalidStatus: 422 }), info))
expectType<OpenApiDocument>(openapi(onKoa, info))
expectError(openapi(count, info))
expectError(openapi(express.Router(), info))
expectError(docs(count, info))

// The info needs a title and a version, and takes only OpenAPI's fields and extensions.
const full = {
  ...info,
  servers: [
    { url: 'https://{zone}.example.com', variables: { zone: { default: 'eu', enum: ['eu'] } } },
  ],
  tags: [{ name: 'users' }],
  'x-team': 'shop',
} as const
expectAssignable<OpenApiInfo>(full)
expectError(openapi(api))
expectError(openapi(api, { title: 'Shop' }))
expectError(docs(api, { title: 'Shop', version: 1 }))
expectError(openapi(api, { ...info, team: 'shop' }))
expectError(openapi(api, { ...info, servers: ['https://example.com'] }))

// Its options are checked too, and `edit` may change the document or give another.
const key = { type: 'apiKey', in: 'header', name: 'X-Key' } as const
docs(api, {
  ...info,
  openapi: '3.0',
  ui: 'scalar',
  security: [{ key: [] }],
  securitySchemes: { key },
})
openapi(api, { ...info, edit: (given) => void expectType<OpenApiDocument>(given) })
openapi(api, { ...info, edit: (given) => ({ ...given, 'x-team': 'shop' }) })
expectError(openapi(api, { ...info, edit: async () => {} }))
expectError(openapi(api, { ...info, openapi: '2.0' }))
expectError(openapi(api, { ...info, security: ['key'] }))
expectError(docs(api, { ...info, ui: 'redoc' }))

// The document is the caller's to change.
const document = openapi(api, info)
document.paths['/count']!.get!.summary = 'Count'
document.servers = [{ url: '/v1' }]
expectType<string | undefined>(document.paths['/count']!.get!.operationId)

// The docs go in a router of either host. They are not middleware.
express().use(api.add(docs(api, info)))
new Koa().use(koa.router(onKoa, docs(onKoa, info)))
expectError(express().use(docs(api, info)))

// They change nothing that a client sees.
const whole = router(api, docs(api, info))
express().use(whole)
const client = createClient<typeof whole>({ baseUrl: '/' })
const res = await client.get('/count')
if (res.status === 200) expectType<number>(res.body)
expectError(client.get('/docs'))
