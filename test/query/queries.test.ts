import { EventEmitter, once } from 'node:events'
import {
  InfiniteQueryObserver,
  MutationObserver,
  QueryClient,
  QueryObserver,
} from '@tanstack/query-core'
import { expect } from 'chai'
import { array, date, number, string } from 'yup'
import { Body, Query, reply, route, router } from 'yupera'
import { ApiError, createClient, fieldErrors } from 'yupera/client'
import { createQueries } from 'yupera/query'
import { testClient } from 'yupera/testing'
import { bundle } from '../client/bundle.js'

const handlers = new EventEmitter()
let notes: string[]

const api = router(
  route
    .get('/notes')
    .use(Query({ from: number().default(0), tags: array(string().required()), since: date() }))
    .handler(({ query: { from } }) => ({
      items: notes.slice(from, from + 2),
      next: from + 2 < notes.length ? from + 2 : null,
    })),
  route.get('/notes/:id(int)').handler(({ params }) => notes[params.id] ?? reply.notFound()),
  route.get('/notes-of-old').handler(() => {}),
  route
    .post('/notes')
    .use(Body({ text: string().required('Write something') }))
    .handler(({ body }) => reply.created({ id: notes.push(body.text) - 1 })),
  route.delete('/notes').handler(() => void (notes = [])),
  route.get('/slow').handler(async ({ signal }) => {
    handlers.emit('started')
    await once(signal, 'abort')
    handlers.emit('aborted')
  }),
)

const queries = createQueries(testClient(api))
const note = (id: number) => queries.queryOptions('/notes/:id(int)', { params: { id } })
const pages = (from?: number) =>
  queries.infiniteOptions(
    '/notes',
    { query: { from } },
    { param: 'from', getNextPageParam: (last) => last.next },
  )
const failure = (work: Promise<unknown>) => work.then(() => expect.fail('It resolved.'), Object)

describe('createQueries, with TanStack Query', () => {
  let cache: QueryClient
  beforeEach(() => {
    notes = ['a', 'b', 'c', 'd', 'e']
    cache = new QueryClient()
  })
  afterEach(() => cache.clear())

  it("gives a success's body as data, under the key of its path and input", async () => {
    expect(await cache.fetchQuery(note(1))).to.equal('b')
    expect(cache.getQueryData(queries.key('/notes/:id(int)', { params: { id: 1 } }))).to.equal('b')
  })

  it('gives null for a reply with no body', async () => {
    expect(await cache.fetchQuery(queries.queryOptions('/notes-of-old'))).to.equal(null)
    expect(cache.getQueryData(queries.key('/notes-of-old'))).to.equal(null)
  })

  it('gives any other reply as an ApiError', async () => {
    const { error } = await new QueryObserver(cache, { ...note(9), retry: false }).refetch()
    expect(error).to.be.instanceOf(ApiError).and.include({ status: 404, message: 'Not Found' })
  })

  it('gives a call with no reply as an ApiError of status 0, with its cause', async () => {
    const cause = new TypeError('Failed to fetch')
    const offline = createQueries(createClient<typeof api>({ fetch: () => Promise.reject(cause) }))
    const error = await failure(cache.fetchQuery(offline.queryOptions('/notes')))
    expect(error)
      .to.be.instanceOf(ApiError)
      .and.include({ status: 0, message: cause.message, cause })
  })

  for (const [name, options] of [
    ['a query', queries.queryOptions('/slow')],
    [
      'a query for pages',
      queries.infiniteOptions('/slow', {}, { param: 'a' as never, getNextPageParam: () => null }),
    ],
  ] as const) {
    it(`aborts the request of ${name} that is cancelled`, async () => {
      const [started, aborted] = [once(handlers, 'started'), once(handlers, 'aborted')]
      void ('initialPageParam' in options
        ? cache.prefetchInfiniteQuery(options)
        : cache.prefetchQuery(options))
      await started
      await cache.cancelQueries({ queryKey: queries.key('/slow') })
      await aborted
    })
  }

  it('fetches pages, from the one that the input asks for', async () => {
    for (const [from, expected] of [
      [undefined, ['ab', 'cd', 'e']],
      [1, ['bc', 'de']],
    ] as const) {
      const observer = new InfiniteQueryObserver(cache, pages(from))
      let result = await observer.fetchNextPage()
      while (result.hasNextPage) result = await observer.fetchNextPage()
      expect(result.data!.pages.map(({ items }) => items.join(''))).to.eql(expected)
    }
  })

  it('runs a mutation, with or without variables', async () => {
    const add = new MutationObserver(cache, queries.mutationOptions('post', '/notes'))
    expect(await add.mutate({ body: { text: 'f' } })).to.eql({ id: 5 })
    const error = await failure(add.mutate({ body: { text: '' } }))
    expect(fieldErrors(error)).to.eql({ text: 'Write something' })

    await new MutationObserver(cache, queries.mutationOptions('delete', '/notes')).mutate()
    expect(notes).to.eql([])
  })

  describe('invalidates', () => {
    const since = (day: number) => ({ query: { since: new Date(2030, 0, day) } })
    const all = {
      list: queries.queryOptions('/notes'),
      first: queries.queryOptions('/notes', { query: { ...since(1).query, from: 2 } }),
      second: queries.queryOptions('/notes', since(2)),
      pages: pages(),
      zero: note(0),
      one: note(1),
      old: queries.queryOptions('/notes-of-old'),
      other: createQueries(testClient(api), { key: 'other' }).queryOptions('/notes'),
    }
    for (const [what, queryKey, expected] of [
      ['one input', queries.key('/notes/:id(int)', { params: { id: 1 } }), 'one'],
      ['the inputs that hold a value', queries.key('/notes', since(1)), 'first'],
      ['a route', queries.key('/notes/:id(int)'), 'zero one'],
      ['all under a prefix', queries.key('/notes'), 'list first second pages zero one'],
      ['a whole API', queries.key('/'), 'list first second pages zero one old'],
    ] as const) {
      it(what, async () => {
        const entries = Object.entries<{ queryKey: readonly unknown[] }>(all)
        for (const [, { queryKey }] of entries) cache.setQueryData(queryKey, 'cached')
        await cache.invalidateQueries({ queryKey })
        const stale = entries.filter(([, one]) => cache.getQueryState(one.queryKey)!.isInvalidated)
        expect(stale.map(([name]) => name).join(' ')).to.equal(expected)
      })
    }
  })

  it('gives one key to inputs that make one request, and another to any other', () => {
    const count = (...inputs: unknown[]) => {
      cache.clear()
      for (const input of inputs) {
        cache.setQueryData<unknown>(queries.key('/notes', input as never), 'cached')
      }
      return cache.getQueryCache().getAll().length
    }
    expect(count(undefined, {}, { query: {} }, { query: { from: undefined } })).to.equal(1)
    expect(count({ query: { a: 1, b: 2 } }, { query: { b: 2, a: 1 } })).to.equal(1)
    expect(count({ query: { a: new Date(0) } }, { query: { a: new Date(0).toJSON() } })).to.equal(1)
    expect(count({}, ...[[], 0, '', false, 1n].map((a) => ({ query: { a } })))).to.equal(6)
    expect(count({ headers: { 'x-tenant': 'a' } }, { headers: { 'x-tenant': 'b' } })).to.equal(2)
  })

  it('bundles no other package', async () => {
    const { inputs } = await bundle("export * from 'yupera/query'")
    expect(inputs).to.include('src/query/queries.ts')
    expect(inputs.filter((path) => !/^src\/(client|query)\//.test(path))).to.eql([])
  })
})
