import { expectAssignable, expectError, expectNotAssignable, expectType } from 'tsd'
import { string } from 'yup'
import { createClient } from '../dist/client/index.js'
import { anyOf, Bearer, Headers, reply, route, router, step, Timeout } from '../dist/index.js'
import type { InputOf, InputProblem, OutputOf, Problem, Router } from '../dist/index.js'
import * as koa from '../dist/koa.js'

const apiKey = step
  .use(Headers({ 'X-Key': string().required() }))
  .returns(401)
  .returns(403)
  .run(({ headers }) => (headers['X-Key'] ? { account: 1 } : reply.unauthorized()))
const token = step.use(Bearer()).run(({ token }) => ({ user: token }))
const needsUser = step.needs<{ user: string }>().run(() => undefined)
const open = route.get('/open').handler(() => 1)

// anyOf() adds the union of its steps' fields, and requires the input of none.
export const either = route
  .get('/')
  .use(anyOf(apiKey, token))
  .handler((context) => {
    expectType<number | undefined>(context.account)
    if (context.account === undefined) expectType<string>(context.user)
    return 1
  })
expectAssignable<InputOf<typeof either>>({})
expectAssignable<InputOf<typeof either>>({ headers: { 'X-Key': 'a' } })
expectNotAssignable<InputOf<typeof either>>({ headers: { 'X-Key': 1 } })
declare const status: OutputOf<typeof either>['status']
expectType<200 | 400 | 401 | 403>(status)

// A field is sure only if every alternative adds it, and the needs of all must be met.
route
  .use(
    anyOf(
      token,
      step.run(() => ({ user: 'guest' })),
    ),
  )
  .use(needsUser)
expectError(route.use(anyOf(apiKey, token)).use(needsUser))
expectError(route.use(anyOf(apiKey, needsUser)))
expectError(anyOf())

// A router's step has its needs met by an earlier .use() only.
router(open).use(token).use(needsUser)
router(open)
  .use(token)
  .use(({ user, req }) => void [expectType<string>(user), req.ip])
expectError(router(open).use(needsUser))
expectError(router(open).use(() => false))
expectError(koa.router().use(token))
expectAssignable<Router>(router(open).use(token))

// Its input and replies join those of each route, through nested routers.
const api = router(router(open).use(apiKey).errors({ invalidStatus: 422 })).use(Timeout(1000))
const client = createClient<typeof api>({ baseUrl: '/' })
expectError(client.get('/open'))
const res = await client.get('/open', { headers: { 'X-Key': 'a' } })
if (res.status === 503) expectType<Problem>(res.body)
if (res.status === 403) expectType<Problem>(res.body)
if (res.status === 422) expectType<InputProblem>(res.body)
if (res.status === 409) expectType<unknown>(res.body)

expectError(Timeout('1s'))
export { api }
