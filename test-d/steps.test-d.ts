import type { Request } from 'express'
import helmet from 'helmet'
import { expectAssignable, expectError, expectNotAssignable, expectType } from 'tsd'
import { number, object, string } from 'yup'
import {
  Bearer,
  fromExpress,
  HttpError,
  Params,
  Query,
  reply,
  route,
  router,
  services,
  step,
  type Reply,
  type Route,
} from '../dist/index.js'
import * as koa from '../dist/koa.js'

interface User {
  id: number
}
interface Db {
  user(token: string): Promise<User | undefined>
  transaction<Result>(work: (tx: { query: string }) => Promise<Result>): Promise<Result>
}
declare const db: Db
const get = route.get('/')

const base = services({ db: () => db, ip: async ({ req }) => req.ip })
const service = base.extend({
  user: step
    .use(Bearer())
    .use(base('db'))
    .returns(401)
    .provide(async ({ token, db }) => (await db.user(token)) ?? reply.unauthorized()),
})

get
  .use(service('user'))
  .use(service('db'))
  .use(service('ip'))
  .handler(({ user, db, ip }) => {
    expectType<User>(user)
    expectType<Db>(db)
    expectType<string | undefined>(ip)
  })
expectError(service('mailer'))
expectError(base('user'))
expectError(services({ db }))
expectError(get.use(step.provide(() => 1)))

// What a step uses is its own.
expectError(get.use(service('user')).handler(({ token }) => token))
expectError(get.use(service('user')).handler(({ db }) => db))

// Needs must be met, by name and by type.
const admin = step
  .needs<{ user: User }>()
  .returns(403)
  .run(({ user }) => (user.id ? undefined : reply.forbidden()))
const guarded = get
  .use(service('user'))
  .use(admin)
  .handler(() => undefined)
expectAssignable<Route<Reply.NoContent | Reply.Unauthorized | Reply.Forbidden>>(guarded)
expectNotAssignable<Route<Reply.NoContent | Reply.Unauthorized>>(guarded)
expectError(get.use(admin))
expectError(route.use(admin))
expectError(step.use(admin))
expectError(get.use(() => ({ user: 'name' })).use(admin))
step.use(service('user')).use(admin)
const needy = services({ name: step.needs<{ user: User }>().provide(({ user }) => user.id) })
get.use(service('user')).use(needy('name'))
expectError(get.use(needy('name')))

// A function that gives a step must be called.
const guard = () => step.run(() => reply.forbidden())
get.use(guard())
expectError(get.use(guard))
expectError(get.use(async () => false))
expectError(route.use(async () => guard()))
expectError(step.use(guard))

// A step's parameters must be in the route's path.
const byId = step.use(Params({ id: number().required() })).run(({ params }) => ({ id: params.id }))
route
  .get('/:id')
  .use(byId)
  .handler(({ id }) => void expectType<number>(id))
expectError(get.use(byId))

// A step's declared replies are checked like a route's.
expectError(step.returns(401).run(() => reply.forbidden()))
expectError(step.returns(401).provide(async () => reply.forbidden()))
expectError(step.returns(401).wrap(() => reply.forbidden()))
expectError(
  step
    .returns(429, object({ wait: number().required() }))
    .run(() => reply.tooManyRequests({ wait: 'x' })),
)
expectError(step.run(() => false))
expectError(get.use(() => 'text'))

// A field that a step may leave out is optional, and a later field replaces an earlier one.
get
  .use(({ req }) => (req.ip ? { ip: req.ip } : undefined))
  .handler(({ ip }) => void expectType<string | undefined>(ip))
get
  .use(() => ({ n: 1 }))
  .use(async ({ n }) => ({ n: String(n) }))
  .handler(({ n }) => void expectType<string>(n))

// A wrapping step adds what it passes to `next`.
const inTransaction = step
  .use(service('db'))
  .wrap(({ db }, next) => db.transaction((tx) => next({ tx })))
const wrapped = get.use(inTransaction).handler(({ tx }) => void expectType<{ query: string }>(tx))
expectAssignable<Route<Reply.NoContent>>(wrapped)
const timed = step.wrap(async ({ req }, next) => {
  if (!req.ip) return reply.forbidden()
  return (await next({ started: 1 })).with({ headers: { 'x-time': 1 } })
})
const measured = get.use(timed).handler(({ started }) => void expectType<number>(started))
expectAssignable<Route<Reply.NoContent | Reply.Forbidden>>(measured)
expectNotAssignable<Route<Reply.NoContent>>(measured)

// A stand-in gives what the step gave.
const api = router(guarded)
api.override(service('user'), () => ({ id: 1 }))
api.override(service('user'), async () => reply.unauthorized())
api.override(
  service('user'),
  step.use(service('db')).provide(() => ({ id: 1 })),
)
api.override(admin, () => {})
api.override(inTransaction, () => ({ tx: { query: '' } }))
expectError(api.override(service('user'), () => ({ id: 'one' })))
expectError(api.override(service('user'), () => undefined))
expectError(api.override(service('user'), service('db')))

get
  .use(fromExpress(helmet()))
  .use(fromExpress(helmet(), (req) => ({ req2: req })))
  .handler(({ req2 }) => void expectType<Request>(req2))

// Built-in steps work on Koa; steps that need `req` do not compile there.
const onKoa = koa.route.get('/')
onKoa
  .use(Bearer())
  .use(Query({ q: string() }))
  .handler(({ ctx }) => void expectType<string>(ctx.ip))
onKoa.use(koa.services({ host: ({ ctx }) => ctx.hostname })('host'))
expectError(onKoa.handler(({ req }) => req))
expectError(onKoa.use(fromExpress(helmet())))
expectError(onKoa.use(step.run(({ req }) => ({ ip: req.ip }))))
expectError(onKoa.use(service('ip')))
expectError(get.use(koa.step.run(({ ctx }) => ({ ip: ctx.ip }))))

// A returned error is thrown: it adds no fields, and is no provider's value.
declare const found: User | undefined
const orError = async () => (found ? { found } : new HttpError(403))
get.use(orError).handler(({ found }) => void expectType<User>(found))
get.use(step.run(orError)).handler(({ found }) => void expectType<User>(found))
expectError(get.use(() => new HttpError(403)).handler(({ status }) => status))
const orErrors = services({
  a: () => found ?? new Error(),
  b: step.provide(async () => found ?? new HttpError(403)),
})
get
  .use(orErrors('a'))
  .use(orErrors('b'))
  .handler(({ a, b }) => void expectType<[User, User]>([a, b]))
step.returns(401).wrap(async (_, next) => (found ? next() : new HttpError(403)))

// A Fetch `Response` refuses nothing, so a step cannot return one. A provider's value may be one.
expectError(get.use(() => new Response()))
expectError(step.run(() => fetch('/')))
expectError(step.wrap(() => fetch('/')))
services({ a: () => fetch('/'), b: step.provide(() => fetch('/')) })

expectError(get.use(helmet()))
expectError(get.use((context: { user: User }) => void context))
expectError(get.use((context: string) => void context))

// A function in another file can take its type from the call that it is for.
declare const around: Parameters<typeof step.wrap>[0]
declare const running: Parameters<typeof step.run>[0]
declare const used: Parameters<typeof route.use>[0]
step.wrap(around)
step.run(running)
route.use(used)
expectType<Request>(({} as Parameters<typeof around>[0]).req)
expectType<Request>(({} as Parameters<typeof running>[0]).req)
