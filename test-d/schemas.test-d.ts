// The types of other libraries are tested in test/schema/library-types.test.ts.
import { expectAssignable, expectError, expectNotAssignable, expectType } from 'tsd'
import { array, boolean, date, lazy, number, object, ref, string, tuple } from 'yup'
import { Bearer, Body, Cookies, Headers, Params, Query, route } from '../dist/index.js'
import type { InputOf, Schema } from '../dist/index.js'

const post = route.post('/')

// A plain object of Yup fields. A default is there for the handler, and optional for the caller.
const fields = {
  id: number().required(),
  page: number().default(1),
  view: string()
    .oneOf(['full', 'short'] as const)
    .default('full'),
  q: string(),
}
export const search = post.use(Query(fields)).handler(({ query }) => {
  expectType<{ id: number; page: number; view: 'full' | 'short'; q?: string | undefined }>(query)
  expectError(query.other)
})
expectAssignable<InputOf<typeof search>>({ query: { id: 1 } })
expectNotAssignable<InputOf<typeof search>>({ query: { page: 1 } })
expectNotAssignable<InputOf<typeof search>>({ query: { id: 1, view: 'other' as const } })

// It gives what `object()` of the same fields gives, in every source.
post.use(Query(object(fields))).handler(({ query }) => {
  expectType<{ id: number; page: number; view: 'full' | 'short'; q?: string | undefined }>(query)
})
route
  .get('/:id/:slug')
  .use(Params({ id: number().required() }))
  .use(Headers({ 'X-Count': number().default(1) }))
  .use(Cookies({ dark: boolean().default(false) }))
  .handler(({ params, headers, cookies }) => {
    expectType<number>(params.id)
    expectType<string>(params.slug)
    expectType<{ 'X-Count': number }>(headers)
    expectType<{ dark: boolean }>(cookies)
  })

post.use(Bearer()).handler(({ token }) => expectType<string>(token))
post.use(Bearer({ optional: true })).handler(({ token }) => expectType<string | undefined>(token))

// Yup at depth.
const Order = object({
  at: date().required(),
  note: string().nullable().defined(),
  pair: tuple([string().required(), number().required()]).required(),
  items: array(object({ sku: string().required() })).required(),
  options: object({ gift: boolean().default(false) }),
  address: object({ city: string().required() }).optional(),
})
post.use(Body(Order)).handler(({ body }) => {
  expectType<Date>(body.at)
  expectType<string | null>(body.note)
  expectType<[string, number]>(body.pair)
  expectType<{ sku: string }[]>(body.items)
  expectType<boolean>(body.options.gift)
  expectType<{ city: string } | undefined>(body.address)
})
post.use(Body({ id: lazy(() => number().required()), copy: ref('id') })).handler(({ body }) => {
  expectType<number>(body.id)
  expectType<unknown>(body.copy)
})
post.use(Body(array(number().required()).required())).handler(({ body }) => {
  expectType<number[]>(body)
})
post.use(Body(object({ id: number().required() }).optional())).handler(({ body }) => {
  expectType<{ id: number } | undefined>(body)
})

// A handler may leave out of a reply what has a default, at any depth of objects.
const paged = post.returns({
  id: number().required(),
  paging: object({ size: number().default(9) }),
})
paged.handler(() => ({ id: 1 }))
paged.handler(() => ({ id: 1, paging: {} }))
expectError(paged.handler(() => ({ id: 1, paging: { size: '9' } })))

// What is not a schema.
expectNotAssignable<Schema>(string)
expectNotAssignable<Schema>({ id: number })
expectNotAssignable<Schema>({ user: { id: number() } })
expectNotAssignable<Schema>([string()])

// What a client may leave out is what the server does without.
export const patch = route
  .patch('/')
  .use(
    Body({
      due: object({ at: string().required() }).nullable(),
      note: string().nullable().default(null),
    }),
  )
  .handler(() => {})
expectAssignable<InputOf<typeof patch>>({ body: { due: null } })
expectNotAssignable<InputOf<typeof patch>>({ body: {} })
export const loose = route
  .patch('/')
  .use(Body(object({ name: string() })))
  .handler(() => {})
expectAssignable<InputOf<typeof loose>>({ body: {} })
expectNotAssignable<InputOf<typeof loose>>({})
