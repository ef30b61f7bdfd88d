import { expectAssignable, expectError, expectNotAssignable, expectType } from 'tsd'
import { number, object, string, type AnyObjectSchema, type InferType } from 'yup'
import {
  Bearer,
  Body,
  Cookies,
  Headers,
  Params,
  Query,
  reply,
  route,
  router,
  step,
  type ContextOf,
  type Reply,
  type Route,
} from '../dist/index.js'

// `params` is typed from the path alone.
route.get('/users').handler(({ params }) => void expectType<{}>(params))
route.get('/users/:id').handler(({ params }) => void expectType<{ id: string }>(params))
route.get('/users/:id(int)/x').handler(({ params }) => void expectType<{ id: number }>(params))
route.get('/files/*rest').handler(({ params }) => void expectType<{ rest: string[] }>(params))
route.get('/a\\:b/:"c d"').handler(({ params }) => void expectType<{ 'c d': string }>(params))
route
  .get('/:from-:to.:ext')
  .handler(({ params }) => void expectType<{ from: string; to: string; ext: string }>(params))
route
  .get('/posts{/:page(int){/:size}}/:tail')
  .handler(({ params }) => void expectType<{ page?: number; size?: string; tail: string }>(params))
route
  .prefix('/orgs/:org')
  .on(['put', 'patch'], '/users/:id(int)')
  .handler(({ params }) => void expectType<{ org: string; id: number }>(params))
expectType<'/orgs/:org'>(
  route
    .prefix('/orgs/:org/')
    .get('/')
    .handler(() => 1).path,
)
expectError(route.on(['trace'], '/'))

// Handlers see output types, and a source used twice merges.
route
  .post('/orgs/:org/users/:id')
  .use(Params({ id: number().required() }))
  .use(
    Query({
      view: string()
        .oneOf(['full', 'short'] as const)
        .default('full'),
      q: string(),
    }),
  )
  .use(Query(object({ page: number().default(1) })))
  .use(Headers({ 'X-Api-Key': string().required() }))
  .use(Cookies({ session: string().required() }))
  .use(Body(object({ name: string().required() })))
  .handler(({ params, query, headers, cookies, body }) => {
    expectType<{ org: string; id: number }>(params)
    expectType<{ view: 'full' | 'short'; q?: string; page: number }>(query)
    expectType<{ 'X-Api-Key': string }>(headers)
    expectType<{ session: string }>(cookies)
    expectType<{ name: string }>(body)
  })

// `query` and `body` do not exist until a step validates them.
expectError(route.get('/').handler(({ query }) => query))
expectError(route.post('/').handler(({ body }) => body))

// A `Params` key must be in the path, also when the step comes first.
expectError(route.get('/users/:id').use(Params({ idd: number() })))
const withId = route.use(Params({ id: number().required() }))
withId
  .get('/users/:id/:tab')
  .handler(({ params }) => void expectType<{ id: number; tab: string }>(params))
expectError(withId.get('/users'))

// A builder does not change when it is built on.
const base = route.get('/')
base.use(Bearer()).handler(({ token }) => void expectType<string>(token))
base
  .use(Bearer({ optional: true }))
  .handler(({ token }) => void expectType<string | undefined>(token))
expectError(base.handler(({ token }) => token))

// An annotation pins the replies, those of steps included.
interface User {
  id: number
  role: 'admin' | 'member'
}
declare const found: User | undefined
const lookup = route.get('/').handler(async () => found ?? reply.notFound())
expectAssignable<Route<Reply.Ok<User> | Reply.NotFound>>(lookup)
expectNotAssignable<Route<Reply.Ok<User>>>(lookup)
expectNotAssignable<Route<Reply.Ok<string> | Reply.NotFound>>(lookup)

const guarded = route
  .get('/')
  .use(Bearer())
  .handler(() => undefined)
expectAssignable<Route<Reply.NoContent | Reply.Unauthorized>>(guarded)
expectNotAssignable<Route<Reply.NoContent>>(guarded)

const validated = route
  .get('/')
  .use(Query({ q: string() }))
  .handler(() => undefined)
expectAssignable<Route<Reply.NoContent | Reply.BadRequest>>(validated)
expectNotAssignable<Route<Reply.NoContent>>(validated)

const inline = route.get('/').use(() => (found ? { found } : reply.forbidden()))
expectNotAssignable<Route<Reply.Ok<User>>>(inline.handler(({ found }) => found))

export const literals: Route<Reply.Ok<User> | Reply.Created<{ users: User[] }>>[] = [
  route.get('/').handler(() => ({ id: 1, role: 'admin' })),
  route.get('/').handler(async () => reply.ok({ id: 1, role: 'admin' })),
  route.get('/').handler(async () => reply.created({ users: [{ id: 1, role: 'admin' }] })),
]

// Data that has a `status` key is still data.
expectAssignable<Route<Reply.Ok<{ status: number }>>>(
  route.get('/').handler(() => ({ status: 404, body: 'x', headers: {} })),
)

// A router takes finished routes and other routers.
router(lookup, router(guarded).prefix('/v1'), ...literals).add(validated)
expectError(router(route.get('/')))
expectError(router(lookup).errors({ invalidStatus: 418 }))
expectError(
  router(lookup).errors({
    schema: object({ code: number().required() }),
    format: () => ({ code: 'x' }),
  }),
)
expectError(router(lookup).limits({ body: '1mb' }))

// A handler can stand apart from its route, and `exact` still holds.
const show = route
  .get('/:id(int)')
  .use(Bearer())
  .returns({ id: number().required() }, { exact: true })
const showOne = ({ params, token }: ContextOf<typeof show>) => ({ id: params.id + token.length })
const showMore = ({ params }: ContextOf<typeof show>) => ({ id: params.id, secret: 1 })
show.handler(showOne)
expectError(show.handler(showMore))
expectError(route.get('/:id(int)').handler(showOne))
expectType<{ id: number }>(({} as ContextOf<typeof withId>).params)
export const bearing = step.use(Bearer())
expectType<string>(({} as ContextOf<typeof bearing>).token)
declare const taken: Parameters<typeof show.handler>[0]
show.handler(taken)
expectType<number>(({} as Parameters<typeof taken>[0]).params.id)

// A generic path has the parameters that are written out.
export function under<Base extends string>(base: Base, any: string) {
  route.get(`${base}/:id(int)`).handler(({ params }) => void expectAssignable<number>(params.id))
  route.get(`${any}/:id(int)`).handler(({ params }) => void expectType<number>(params.id))
  route
    .prefix(base)
    .get('/:id(int)')
    .handler(({ params }) => void expectAssignable<number>(params.id))
  route
    .prefix(any)
    .get('/:id(int)')
    .handler(({ params }) => void expectType<number>(params.id))
}

// A generic schema can stand inside another.
export const wrap = <S extends AnyObjectSchema>(item: S, load: () => InferType<S>) =>
  route
    .get('/')
    .returns(object({ item }))
    .handler(() => ({ item: load() }))
expectAssignable<Route<Reply.Ok<{ item: { id: number } }>>>(
  wrap(object({ id: number().required() }), () => ({ id: 1 })),
)

// A generic result is checked by its constraint.
export function loading<Loaded extends User, Other>(load: () => Loaded, other: () => Other) {
  const one = route.get('/').returns({ id: number().required() })
  one.handler(load)
  expectError(one.handler(other))
}
