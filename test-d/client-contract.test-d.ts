import { expectAssignable, expectError, expectType } from 'tsd'
import { array, date, number, object, string, tuple } from 'yup'
import { z } from 'zod'
import {
  contractOf,
  createClient,
  unwrap,
  type EventStream,
  type InputProblem,
  type Problem,
} from '../dist/client/index.js'
import {
  Bearer,
  Body,
  events,
  file,
  Form,
  Headers,
  media,
  Query,
  RawBody,
  reply,
  route,
  router,
} from '../dist/index.js'

enum Role {
  Admin = 'admin',
}
enum Level {
  High = 2,
}
interface Tree {
  name: string
  children: Tree[]
}
declare const tree: Tree
type Filter = string | { any: Filter[] } | { not: Filter }
declare const Filter: z.ZodType<Filter, Filter>
declare const image: File

const User = object({ id: number().required(), joined: date().required() })
type WireUser = { id: number; joined: string }
const done = () => {}

const users = router(
  route
    .get('/users/:id(int)')
    .use(Query({ view: string().default('full'), at: tuple([date().required(), number()]) }))
    .returns(User)
    .returns(404)
    .handler(() => reply.notFound()),
  route
    .on(['put', 'post'], '/users')
    .use(Body({ name: string().required(), born: date(), tags: array(string().required()) }))
    .handler(done),
)
  .prefix('/v1')
  .use(Headers({ 'x-key': string().required() }))

const api = router(
  users,
  router(users)
    .prefix('/own')
    .use(Bearer())
    .errors({ invalidStatus: 422, format: ({ title }) => ({ title, at: new Date() }) }),
  route
    .post('/images')
    .use(Form({ image: file().required() }))
    .handler(done),
  route.post('/raw').use(RawBody()).handler(done),
  route
    .post('/plain')
    .use(Body(z.object({ id: z.string().brand('Id') }), { type: 'text/plain' }))
    .handler(({ body }) => ({ ...body, role: Role.Admin, level: Level.High })),
  route
    .get('/report')
    .returns(media('text/csv'))
    .handler(() => ''),
  route
    .get('/amz')
    .returns(User, { type: 'application/x-amz-json-1.1' })
    .handler(() => ({ id: 1, joined: new Date() })),
  route
    .get('/watch')
    .returns(events(User))
    .handler(async function* () {}),
  route.post('/filter').use(Body(Filter)).handler(done),
  route.get('/tree').handler(() => tree),
)
export const contract = contractOf(api)
const client = createClient<typeof contract, 'x-key'>({ headers: { 'x-key': 'a' } })

// A contract has the router's paths and input, that of its steps included.
const params = { id: 1 }
const user = await client.get('/v1/users/:id(int)', { params, query: { at: [new Date(), 1] } })
expectError(client.get('/v1/users/:id(int)', { params, query: { at: [1, 1] } }))
expectError(client.get('/v1/users/:id(int)', { params: { id: '1' } }))
expectError(client.get('/users/:id(int)', { params }))
expectError(createClient<typeof contract>().get('/v1/users/:id(int)', { params }))
const saved = await client.put('/v1/users', { body: { name: 'a', born: new Date(), tags: ['a'] } })
expectError(client.post('/v1/users', { body: { tags: [] } }))
client.post('/images', { form: { image } })
expectError(client.post('/images', { form: { image: 'a' } }))
client.post('/raw', { raw: 'a' })
expectError(client.post('/plain', { body: { id: 'a' } }))

// It has its replies, and what its routers say of problems.
if (user.ok) expectType<WireUser>(user.body)
if (user.status === 400) expectType<InputProblem>(user.body)
if (user.status === 404) expectType<Problem>(user.body)
if (saved.ok) expectType<undefined>(saved.body)
if (saved.status === 413) expectType<Problem>(saved.body)
const own = await client.get('/own/v1/users/:id(int)', { params })
if (own.status === 401) expectType<{ title: string; at: string }>(own.body)
if (own.status === 422) expectType<{ title: string; at: string }>(own.body)
expectType<string>(await unwrap(client.get('/report')))
expectType<Blob>(await unwrap(client.get('/amz')))
expectType<WireUser>(await unwrap(client.get('/amz', { as: 'json' })))
expectType<EventStream<WireUser>>(await unwrap(client.get('/watch')))

// What only the server can name is spelled out.
expectType<{ id: string; role: 'admin'; level: 2 }>(
  await unwrap(client.post('/plain', { body: { id: 'a' }, type: 'text/plain' })),
)

// A type may hold itself, directly or through a union.
const root = await unwrap(client.get('/tree'))
expectType<string | undefined>(root.children[0]?.children[0]?.children[0]?.name)
expectAssignable<Tree>(root)
client.post('/filter', { body: { any: [{ not: { any: [{ not: 'a' }, 'b'] } }] } })
expectError(client.post('/filter', { body: { any: [{ not: { any: [{ not: 1 }] } }] } }))

// One client can take several contracts.
export const [one, other] = [contractOf(users), contractOf(router(route.get('/x').handler(done)))]
const both = createClient<typeof one | typeof other>()
both.get('/x')
both.get('/v1/users/:id(int)', { params, headers: { 'x-key': 'a' } })
