import {
  InfiniteQueryObserver,
  MutationObserver,
  QueryClient,
  QueryObserver,
} from '@tanstack/query-core'
import { expectAssignable, expectError, expectType } from 'tsd'
import { array, date, number, object, string } from 'yup'
import { contractOf, createClient, type ApiError } from '../dist/client/index.js'
import {
  Body,
  Headers,
  Query,
  route,
  router,
  type InputProblem,
  type Problem,
} from '../dist/index.js'
import { createQueries } from '../dist/query/index.js'

const Note = object({ id: number().required(), at: date().required() })
type WireNote = { id: number; at: string }
declare const row: { id: number; at: Date }

const api = router(
  route
    .get('/notes')
    .use(Query({ after: string(), size: number() }))
    .returns(object({ items: array(Note).required(), next: string().nullable().defined() }))
    .handler(() => ({ items: [], next: null })),
  route
    .get('/notes/:id(int)')
    .returns(Note)
    .returns(404)
    .handler(() => row),
  route
    .get('/v1/admin/ping')
    .use(Headers({ 'x-key': string().required() }))
    .handler(() => {}),
  route
    .post('/notes')
    .use(Body({ text: string().required() }))
    .returns(201, Note)
    .returns(409, object({ twin: number().required() }))
    .handler(() => row),
  route
    .post('/tags')
    .use(Body({ name: string() }))
    .handler(() => 1),
  route.delete('/notes').handler(() => {}),
)
const cache = new QueryClient()
const queries = createQueries(createClient<typeof api>())

// A query takes a GET route's input, and has its data and errors.
const note = queries.queryOptions('/notes/:id(int)', { params: { id: 1 } })
const { data, error } = new QueryObserver(cache, note).getCurrentResult()
expectType<WireNote | undefined>(data)
expectAssignable<ApiError | null>(error)
if (error?.status === 404) expectType<Problem>(error.body)
if (error?.status === 0) expectType<unknown>(error.body)
expectType<WireNote | undefined>(cache.getQueryData(note.queryKey))
expectError(cache.setQueryData(note.queryKey, { id: '1', at: '' }))
expectError(queries.queryOptions('/notes/:id(int)'))
expectError(queries.queryOptions('/notes/:id(int)', { params: { id: '1' } }))
expectError(queries.queryOptions('/nowhere'))

const selected = new QueryObserver(cache, { ...note, select: ({ at }) => at })
expectType<string | undefined>(selected.getCurrentResult().data)

// Headers that the client supplies need not be given, and no body is `null`.
expectError(queries.queryOptions('/v1/admin/ping'))
const keyed = createQueries(createClient<typeof api, 'x-key'>({ headers: { 'x-key': 'a' } }))
expectType<null>(await cache.fetchQuery(keyed.queryOptions('/v1/admin/ping')))

// Pages are named by a field of the query, and have its type.
const pages = queries.infiniteOptions(
  '/notes',
  { query: { size: 10 } },
  { param: 'after', getNextPageParam: (last) => last.next },
)
const paged = new InfiniteQueryObserver(cache, pages).getCurrentResult()
expectType<WireNote[] | undefined>(paged.data?.pages[0]?.items)
if (paged.error?.status === 400) expectType<InputProblem>(paged.error.body)
expectError(queries.infiniteOptions('/notes', {}, { param: 'page', getNextPageParam: () => null }))
expectError(queries.infiniteOptions('/notes', {}, { param: 'after', getNextPageParam: () => 2 }))

// A mutation's variables are the options of a call.
const add = new MutationObserver(cache, queries.mutationOptions('post', '/notes'))
expectType<WireNote>(await add.mutate({ body: { text: 'a' } }))
expectError(add.mutate({ body: { text: 1 } }))
expectError(add.mutate({ body: { name: 'a' } }))
expectError(add.mutate())
const refusal = add.getCurrentResult().error
if (refusal?.status === 409) expectType<{ twin: number }>(refusal.body)
new MutationObserver(cache, queries.mutationOptions('delete', '/notes')).mutate()
expectError(queries.mutationOptions('put', '/notes'))
expectError(queries.mutationOptions('post', '/notes/:id(int)'))

// A key is of a GET route, with some of its input, or of whole segments before one.
queries.key('/')
queries.key('/v1/admin')
queries.key('/notes/:id(int)')
queries.key('/notes', { query: { size: 10 } })
expectError(queries.key('/v1/adm'))
expectError(queries.key('/notes', { query: { size: '10' } }))

// The functions keep their types apart from their object, and over a contract.
export const contract = contractOf(api)
const { queryOptions, mutationOptions } = createQueries(createClient<typeof contract>())
expectType<WireNote[]>((await cache.fetchQuery(queryOptions('/notes'))).items)
expectType<WireNote>(await mutationOptions('post', '/notes').mutationFn({ body: { text: 'a' } }))
expectError(mutationOptions('post', '/nowhere'))
