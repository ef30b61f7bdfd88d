import { expectAssignable, expectError, expectType } from 'tsd'
import { array, boolean, date, number, object, string } from 'yup'
import { z } from 'zod'
import {
  ApiError,
  createClient,
  fieldErrors,
  unwrap,
  type Client,
  type EventStream,
  type Result,
} from '../dist/client/index.js'
import {
  anyOf,
  Bearer,
  Body,
  Cookies,
  events,
  file,
  Form,
  Headers,
  media,
  Params,
  Query,
  RawBody,
  reply,
  route,
  router,
  services,
  step,
  type InputOf,
  type InputProblem,
  type OutputOf,
  type Problem,
} from '../dist/index.js'
import { testClient } from '../dist/testing/index.js'

const User = object({ id: number().required(), joined: date().required() })
type WireUser = { id: number; joined: string }
declare const row: { id: number; joined: Date; password: string }
declare const image: File

const service = services({
  user: step
    .use(Bearer())
    .returns(429, object({ wait: number().required() }))
    .provide(({ token }) => (token ? row : reply.tooManyRequests({ wait: 1 }))),
})

const getUser = route
  .get('/users/:id')
  .use(Params({ id: number().required() }))
  .use(Query({ view: string().oneOf(['full', 'short']).default('full') }))
  .use(service('user'))
  .returns(User)
  .returns(404)
  .handler(() => row)

const createUser = route
  .post('/users')
  .use(
    Body({
      name: string().required(),
      born: date(),
      settings: object({ theme: string().default('light'), tags: array(string().required()) }),
    }),
  )
  .returns(201, User)
  .handler(() => row)

const api = router(
  getUser,
  createUser,
  route
    .get('/search')
    .use(Query({ q: string().required(), from: date().nullable() }))
    .use(Query({ page: number().default(1) }))
    .handler(({ query }) => (query.q ? { at: [new Date()], ok: true } : undefined)),
  route
    .get('/keyed')
    .use(Headers({ 'X-Key': string().required() }))
    .use(Cookies({ session: string().required() }))
    .handler(() => 1),
  route.on(['put', 'patch'], '/files/:id(int)/*rest{/:page}').handler(() => {}),
  route
    .post('/images')
    .use(Form({ image: file().required(), title: string().default('') }))
    .handler(() => {}),
  route
    .post('/raw')
    .use(RawBody())
    .handler(() => {}),
  route
    .post('/zod')
    .use(Body(z.object({ size: z.string().transform(Number), n: z.number().default(1) })))
    .handler(({ body }) => body),
  route
    .get('/report')
    .returns(media('text/csv'))
    .handler(() => ''),
  route.get('/image').handler(() => reply.file('a.png', { type: 'image/png' })),
  route
    .get('/watch')
    .returns(events(User))
    .handler(async function* () {}),
)

const client = createClient<typeof api>()

// A path is one that was declared, for that method.
expectError(client.get('/nowhere'))
expectError(client.get('/users/7'))
expectError(client.get('/users'))
expectError(client.delete('/report'))
expectType<'/users' | '/images' | '/raw' | '/zod'>({} as Parameters<typeof client.post>[0])

// Parameters follow their schema, or else the path.
const user = await client.get('/users/:id', { params: { id: 7 } })
expectError(client.get('/users/:id'))
expectError(client.get('/users/:id', { params: { id: '7' } }))
expectError(client.get('/users/:id', { params: { id: 7, other: 1 } }))
client.put('/files/:id(int)/*rest{/:page}', { params: { id: 1, rest: ['a'] } })
client.patch('/files/:id(int)/*rest{/:page}', { params: { id: 1, rest: ['a'], page: 'b' } })
expectError(client.put('/files/:id(int)/*rest{/:page}', { params: { id: '1', rest: ['a'] } }))
expectError(client.put('/files/:id(int)/*rest{/:page}', { params: { id: 1 } }))

// A query is checked, its steps merge, and a field with a default is optional.
client.get('/users/:id', { params: { id: 7 }, query: { view: 'short' } })
expectError(client.get('/users/:id', { params: { id: 7 }, query: { view: 'long' } }))
client.get('/search', { query: { q: 'a', page: 2, from: new Date() } })
expectError(client.get('/search'))
expectError(client.get('/search', { query: { page: 2 } }))
expectError(client.get('/search', { query: { q: 'a', typo: 1 } }))
expectError(client.get('/search', { query: { q: 'a', from: null } }))
expectError(client.get('/report', { query: { q: 'a' } }))

// A declared header is required unless the client supplies it. A browser supplies cookies.
client.get('/keyed', { headers: { 'X-Key': 'a', 'x-other': 1 } })
expectError(client.get('/keyed'))
expectError(client.get('/keyed', { headers: { 'X-Key': 1 } }))
expectError(client.get('/keyed', { headers: { 'X-Key': 'a' }, cookies: { session: 1 } }))
createClient<typeof api, 'x-key'>({ headers: { 'x-key': 'a' } }).get('/keyed')
expectError(createClient<typeof api, 'x-key'>({ headers: {} }))
testClient(api, { headers: { 'x-key': 'a' } }).get('/keyed')
expectError(testClient(api).get('/keyed'))

// A body is checked at any depth, and goes under the name of its kind.
client.post('/users', { body: { name: 'a' } })
client.post('/users', { body: { name: 'a', born: '2000-01-01', settings: { tags: ['a'] } } })
expectError(client.post('/users'))
expectError(client.post('/users', { body: {} }))
expectError(client.post('/users', { body: { name: 'a', settings: { theme: 1 } } }))
expectError(client.get('/report', { body: {} }))
client.post('/images', { form: { image } })
expectError(client.post('/images', { form: { image: 'a.png' } }))
expectError(client.post('/images', { body: { image } }))
client.post('/raw', { raw: new Uint8Array() })
expectError(client.post('/raw', { raw: { a: 1 } }))

// Another library's input type is sent, and its output type comes back.
const parsed = await client.post('/zod', { body: { size: '1' } })
if (parsed.status === 200) expectType<{ size: number; n: number }>(parsed.body)
expectError(client.post('/zod', { body: { size: 1 } }))

// The result narrows on its status, with the replies of steps, and a date is a string.
expectType<unknown>(user.body)
if (user.status === 200) expectType<WireUser>(user.body)
if (user.status === 400) expectType<InputProblem>(user.body)
if (user.status === 401) expectType<Problem>(user.body)
if (user.status === 404) expectType<Problem>(user.body)
if (user.status === 429) expectType<{ wait: number }>(user.body)
if (user.status === 502) expectType<unknown>(user.body)

const created = await client.post('/users', { body: { name: 'a' } })
if (created.status === 200) expectType<unknown>(created.body)
if (created.status === 413) expectType<Problem>(created.body)

const found = await client.get('/search', { query: { q: 'a' } })
if (found.status === 200) expectType<string[]>(found.body.at)
if (found.status === 204) expectType<undefined>(found.body)

// Other media.
const report = await client.get('/report', { signal: AbortSignal.timeout(1) })
if (report.status === 200) expectType<string>(report.body)
const picture = await client.get('/image')
if (picture.status === 200) expectType<Blob>(picture.body)
const watch = await client.get('/watch')
if (watch.status === 200) expectType<EventStream<WireUser>>(watch.body)
expectType<Uint8Array>((await client.get('/report', { as: 'bytes' })).body)
expectType<ReadableStream<Uint8Array>>((await client.get('/report', { as: 'stream' })).body)
expectType<undefined>((await client.head('/report')).body)

// A method keeps its types apart from its client.
const { get } = client
const apart = await get('/users/:id', { params: { id: 7 } })
if (apart.status === 200) expectType<WireUser>(apart.body)
const moved = await { get }.get('/report')
if (moved.status === 200) expectType<string>(moved.body)
expectError(get('/users/:id', { params: { id: '7' } }))

// Prefixes join, and a nested router's errors win over its parent's.
const inner = router(createUser).prefix('/orgs/:org').errors({ invalidStatus: 400 })
export const outer = router(inner)
  .prefix('/v1')
  .add(getUser)
  .errors({
    invalidStatus: 422,
    schema: object({ message: string().required(), at: date().required() }),
    format: ({ title }) => ({ message: title, at: new Date() }),
  })
type Failure = { message: string; at: string }
const nested = createClient<typeof outer>()

const own = await nested.get('/v1/users/:id', { params: { id: 7 } })
if (own.status === 422) expectType<Failure>(own.body)
if (own.status === 404) expectType<Failure>(own.body)
if (own.status === 400) expectType<unknown>(own.body)
if (own.status === 429) expectType<{ wait: number }>(own.body)
expectError(nested.get('/users/:id', { params: { id: 7 } }))

const deep = await nested.post('/v1/orgs/:org/users', { params: { org: 'a' }, body: { name: 'a' } })
if (deep.status === 400) expectType<Failure>(deep.body)
if (deep.status === 422) expectType<unknown>(deep.body)
expectError(nested.post('/v1/orgs/:org/users', { body: { name: 'a' } }))

// The test client is the same client, with a stand-in too.
expectAssignable<Client<typeof api>>(testClient(api.override(service('user'), () => row)))

// A route's request and replies, as a client sees them.
declare const input: InputOf<typeof getUser>
expectType<{ id: number }>(input.params)
expectType<'full' | 'short' | undefined>(input.query?.view)
expectType<Date | string | undefined>(({} as InputOf<typeof createUser>).body.born)
declare const output: OutputOf<typeof getUser>
expectType<200 | 400 | 401 | 404 | 429>(output.status)
if (output.status === 200) expectType<WireUser>(output.body)

// A parameter's schema may give a type that has nothing in common with text.
const toggle = route
  .put('/flags/:name/:on')
  .use(Params({ on: boolean().required() }))
  .handler(({ params }) => params)
const toggled = await testClient(router(toggle)).put('/flags/:name/:on', {
  params: { name: 'a', on: true },
})
if (toggled.status === 200) expectType<{ name: string; on: boolean }>(toggled.body)

// `ok` narrows to the declared successes, and its opposite to the rest.
if (user.ok) expectType<WireUser>(user.body)
if (user.ok) expectType<200>(user.status)
if (!user.ok) expectType<unknown>(user.body)
if (!user.ok && user.status === 404) expectType<Problem>(user.body)
if (found.ok) expectType<200 | 204>(found.status)
if (toggled.ok) expectType<boolean>(toggled.body.on)
const byHand = await testClient(router(route.get('/x').handler(({ res }) => res.end()))).get('/x')
if (byHand.ok) expectType<unknown>(byHand.body)
expectAssignable<Result<200, number>>({ status: 200, body: 1, headers: user.headers })

expectType<WireUser>(unwrap(user))
expectType<Promise<WireUser>>(unwrap(client.post('/users', { body: { name: 'a' } })))
expectType<Promise<string>>(client.get('/report').then(unwrap))
expectType<Promise<Uint8Array>>(unwrap(client.get('/report', { as: 'bytes' })))
expectError(unwrap({ name: 'a' }))

declare const thrown: unknown
if (thrown instanceof ApiError) expectType<[number, unknown]>([thrown.status, thrown.body])
expectType<Record<string, string>>(fieldErrors(thrown))

// The steps of a router, and of those around it, join each of its routes.
const tenant = Headers({ 'x-tenant': string().required() })
const limited = step
  .returns(429, object({ until: date().required() }))
  .run(() => reply.tooManyRequests({ until: new Date() }))
const ping = route.get('/ping').handler(() => 'pong')
const guarded = router(
  router(ping)
    .use(Query({ v: number().required() }))
    .use(limited),
)
  .prefix('/in')
  .use(tenant)
  .use(Bearer())
  .errors({ invalidStatus: 422 })
export const mixed = router(guarded, ping)
const behind = createClient<typeof mixed>()

const headers = { 'x-tenant': 'a' }
const pinged = await behind.get('/in/ping', { headers, query: { v: 1 } })
if (pinged.ok) expectType<'pong'>(pinged.body)
if (pinged.status === 401) expectType<Problem>(pinged.body)
if (pinged.status === 422) expectType<InputProblem>(pinged.body)
if (pinged.status === 429) expectType<{ until: string }>(pinged.body)
expectError(behind.get('/in/ping', { headers }))
expectError(behind.get('/in/ping', { query: { v: 1 } }))
createClient<typeof mixed, 'x-tenant'>({ headers }).get('/in/ping', { query: { v: 1 } })

const beside = await behind.get('/ping')
if (beside.status === 401) expectType<unknown>(beside.body)

const either = testClient(router(ping).use(anyOf(Bearer(), tenant)))
either.get('/ping')
either.get('/ping', { headers })

// A call names the body's media type where the route does not take the usual one.
const Note = object({ text: string().required() })
const URL_ENCODED = 'application/x-www-form-urlencoded'
const typed = testClient(
  router(
    route
      .post('/plain')
      .use(Body(Note, { type: 'text/*' }))
      .handler(() => {}),
    route
      .post('/both')
      .use(Body(Note, { type: ['application/json', URL_ENCODED] }))
      .handler(() => {}),
    route
      .post('/form')
      .use(Form(Note, { type: URL_ENCODED }))
      .handler(() => {}),
    route
      .get('/hal')
      .returns(Note, { type: 'application/hal+json' })
      .handler(() => body),
    route
      .get('/amz')
      .returns(Note, { type: 'application/x-amz-json-1.1' })
      .handler(() => body),
  ),
)
declare const body: { text: string }
typed.post('/plain', { body, type: 'text/plain' })
expectError(typed.post('/plain', { body }))
expectError(typed.post('/plain', { body, type: 'image/png' }))
typed.post('/both', { body })
typed.post('/both', { body, type: URL_ENCODED })
typed.post('/form', { form: body, type: URL_ENCODED })
expectError(typed.post('/form', { form: body }))
expectError(client.post('/users', { body: { name: 'a' }, type: 'text/plain' }))

// JSON under a type that does not say so is parsed on request.
expectType<{ text: string }>(await unwrap(typed.get('/hal')))
expectType<Blob>(await unwrap(typed.get('/amz')))
expectType<{ text: string }>(await unwrap(typed.get('/amz', { as: 'json' })))
expectType<unknown>(await unwrap(client.get('/report', { as: 'json' })))

// A client serves where one of fewer routes is asked for.
export const fewer = router(getUser)
expectAssignable<Client<typeof fewer>>(client)
