import type { Readable } from 'node:stream'
import express from 'express'
import helmet from 'helmet'
import Koa, { type Context } from 'koa'
import { expectError, expectType } from 'tsd'
import { number, object, string } from 'yup'
import { createClient } from '../dist/client/index.js'
import * as onExpress from '../dist/index.js'
import * as onKoa from '../dist/koa.js'
import { openapi } from '../dist/openapi/index.js'
import { serve } from '../dist/server/index.js'

const { route, router, services, step, reply } = onKoa
const n = { n: number().required() }
const koaPost = route.post('/:n')
const expressPost = onExpress.route.post('/:n')

// The context has ctx in place of req and res.
koaPost.handler(({ ctx }) => expectType<Context>(ctx))
expectError(koaPost.handler(({ req }) => req))
expectError(koaPost.handler(({ res }) => res))
expectError(expressPost.handler(({ ctx }) => ctx))

// Built-in steps fit both hosts, whichever entry point they come from.
type Inputs = Record<'params' | 'query' | 'headers' | 'cookies' | 'body', { n: number }>
koaPost
  .use(onExpress.Params(n))
  .use(onExpress.Query(n))
  .use(onExpress.Headers(n))
  .use(onExpress.Cookies(n))
  .use(onExpress.Bearer())
  .use(onExpress.ETag())
  .use(onExpress.RawBody())
  .use(onExpress.Body(n))
  .handler(({ params, query, headers, cookies, body, token, raw }) => {
    expectType<Inputs>({ params, query, headers, cookies, body })
    expectType<[string, Buffer]>([token, raw])
  })
expressPost
  .use(onKoa.Params(n))
  .use(onKoa.Query(n))
  .use(onKoa.Headers(n))
  .use(onKoa.Cookies(n))
  .use(onKoa.Bearer())
  .use(onKoa.ETag())
  .use(onKoa.RawBody())
  .use(onKoa.Body(n))
  .handler(({ params, query, headers, cookies, body, token, raw }) => {
    expectType<Inputs>({ params, query, headers, cookies, body })
    expectType<[string, Buffer]>([token, raw])
  })
koaPost.use(onKoa.Form(n)).handler(({ body }) => expectType<number>(body.n))
expressPost.use(onKoa.Form(n)).handler(({ body }) => expectType<number>(body.n))
koaPost.use(onKoa.BodyStream()).handler(({ stream }) => expectType<Readable>(stream))
expressPost.use(onKoa.BodyStream()).handler(({ stream }) => expectType<Readable>(stream))

// A step or a service that needs one host does not fit the other.
const needsReq = onExpress.step.run(({ req }) => ({ ip: req.ip }))
const needsCtx = step.run(({ ctx }) => ({ ip: ctx.ip }))
const service = services({ host: ({ ctx }) => ctx.hostname })
koaPost
  .use(needsCtx)
  .use(service('host'))
  .handler(({ ip, host }) => expectType<[string, string]>([ip, host]))
expressPost.use(needsReq)
expectError(koaPost.use(needsReq))
expectError(step.use(needsReq))
expectError(koaPost.use(onExpress.fromExpress(helmet())))
expectError(koaPost.use(onExpress.services({ ip: ({ req }) => req.ip })('ip')))
expectError(expressPost.use(needsCtx))
expectError(expressPost.use(service('host')))

// Replies are checked as on Express.
const getUser = route
  .get('/users/:id(int)')
  .returns(object({ name: string().required() }))
  .returns(404)
expectError(getUser.handler(() => reply.conflict()))

// A router is its own host's middleware.
const api = router(getUser.handler(() => ({ name: 'Ada' })))
  .prefix('/v1')
  .cors({ origin: async (origin) => origin.endsWith('.example.com') })
  .errors({ format: ({ title }, { ctx }) => ({ title, path: ctx.path }) })
void serve(new Koa().use(api).use(api.fallback))
new Koa<{ user: string }, { db: number }>().use(api).use(api.fallback)
expectError(express().use(api))
expectError(new Koa().use(onExpress.router()))
expectError(serve(api))

openapi(api, { title: 'Users', version: '1' })
const client = createClient<typeof api>({ baseUrl: '' })
const found = await client.get('/v1/users/:id(int)', { params: { id: 7 } })
if (found.status === 200) expectType<string>(found.body.name)
