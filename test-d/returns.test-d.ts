import { expectAssignable, expectError, expectType } from 'tsd'
import { array, date, mixed, number, object, string, tuple } from 'yup'
import { z } from 'zod'
import { HttpError, reply, route, type Problem, type Reply, type Route } from '../dist/index.js'

const role = string()
  .oneOf(['admin', 'member'] as const)
  .required()
const User = object({ id: number().required(), role })
declare const row: { id: number; role: 'admin'; secret: string }
declare const clean: { id: number; role: 'admin' }
declare const flag: boolean

const user = route.get('/').returns(User).returns(404)

// Literal types need no `as const`.
user.handler(() => ({ id: 1, role: 'admin' }))
user.handler(async () => ({ id: 1, role: 'admin' }))
user.handler(() => reply.ok({ id: 1, role: 'admin' }))
user.handler(async () => reply.ok({ id: 1, role: 'admin' }))
user.handler(async ({ req }) => (req.ip ? reply.ok({ id: 1, role: 'admin' }) : reply.notFound('x')))
user.handler(() => (flag ? Promise.resolve(row) : reply.notFound()))
route
  .get('/')
  .returns(role)
  .handler(() => 'admin')
route
  .get('/')
  .returns(role)
  .handler(async () => (flag ? 'admin' : 'member'))
route
  .get('/')
  .returns(role)
  .handler(async () => reply.ok('admin'))
route
  .get('/')
  .returns(array(User).required())
  .handler(async () => [{ id: 1, role: 'admin' }])
const pair = tuple([role, number().required()]).required()
route
  .get('/')
  .returns(pair)
  .handler(async () => ['admin', 1])
route
  .get('/')
  .returns(pair)
  .handler(async () => reply.ok(['admin', 1]))

// A row can be returned as it is; so can a read-only array, and a default may be left out.
user.handler(() => row)
user.handler(() => ({ id: 1, role: 'admin', secret: 'x' }))
user.handler(() => reply.ok({ id: 1, role: 'admin', secret: 'x' }))
route
  .get('/')
  .returns(array(User).required())
  .handler(() => [row] as readonly (typeof row)[])
route
  .get('/')
  .returns({ at: date().required(), n: number().default(0) })
  .handler(() => ({ at: new Date() }))

// A wrong body does not compile.
expectError(user.handler(() => ({ id: '1', role: 'admin' })))
expectError(user.handler(async () => ({ id: 1, role: 'owner' })))
expectError(user.handler(() => ({ id: 1 })))
expectError(user.handler(() => undefined))
expectError(user.handler(() => reply.ok({ id: 1 })))
expectError(user.handler(() => reply.ok()))
expectError(user.handler(() => reply.notFound({ message: 'x' })))

// Nor does an undeclared status, however loose the body's schema is.
expectError(user.handler(() => reply.forbidden()))
expectError(user.handler(async () => (flag ? row : reply.created(row))))
expectError(user.handler(() => reply.status(418)))
expectError(
  route
    .get('/')
    .returns({ status: number() })
    .handler(() => reply.forbidden()),
)
expectError(
  route
    .get('/')
    .returns(mixed())
    .handler(async () => reply.forbidden()),
)

// A bare value is the body of the first declared success.
const created = route.post('/').returns(409).returns(201, User).returns(202, string().required())
created.handler(() => row)
created.handler(() => reply.accepted('queued'))
expectError(created.handler(() => 'queued'))
route
  .delete('/')
  .returns(204)
  .handler(async () => {})
route
  .delete('/')
  .returns(204)
  .handler(() => reply.noContent())
expectError(
  route
    .delete('/')
    .returns(204)
    .handler(() => row),
)
route
  .get('/')
  .returns(302)
  .handler(() => reply.redirect('/x'))
expectError(
  route
    .get('/')
    .returns(302)
    .handler(() => reply.redirect('/x', { status: 303 })),
)

// A declared body is never absent, and a redirect is not a success.
expectError(
  route
    .get('/')
    .returns(array(User))
    .handler(() => undefined),
)
expectError(
  route
    .get('/')
    .returns({ n: number() })
    .handler(() => undefined),
)
route
  .get('/')
  .returns(302)
  .returns(User)
  .handler(() => row)

// A base may declare replies for its routes.
const base = route.returns(User).returns(404)
base.get('/').handler(() => (flag ? row : reply.notFound()))
expectError(base.get('/').handler(() => ({ id: 1 })))

// A handler may answer through `res`.
user.handler(({ res }) => res.json(row))

// Under `exact`, an extra field is an error at any depth.
const exact = route.get('/').returns(User, { exact: true }).returns(404)
exact.handler(async () => (flag ? clean : reply.notFound()))
exact.handler(() => reply.ok({ id: 1, role: 'admin' }))
expectError(exact.handler(() => row))
expectError(exact.handler(async () => row))
expectError(exact.handler(async () => (flag ? reply.ok(row) : reply.notFound())))
expectError(exact.handler(async ({ params }) => ({ ...clean, params })))
const Page = object({
  at: date(),
  extra: mixed(),
  items: array(object({ owner: User.nullable() })).required(),
})
const page = route.get('/').returns(Page, { exact: true })
page.handler(async () => ({
  at: new Date(),
  extra: { any: 1 },
  items: [{ owner: clean }, { owner: null }],
}))
expectError(page.handler(async () => ({ items: [{ owner: row }] })))

// Declared headers must be given.
const located = route.post('/').returns(201, User, { headers: { location: string().required() } })
located.handler(() => reply.created(row, { headers: { location: '/1', 'x-more': 1 } }))
expectError(located.handler(() => row))
expectError(located.handler(() => reply.created(row)))
expectError(located.handler(() => reply.created(row, { headers: { location: 1 } })))

// The route's replies are the declared ones, whatever the handler gives.
expectAssignable<Route<Reply.Ok<{ id: number }> | Reply.NotFound>>(user.handler(() => row))

// From 400, no body or a string is a problem.
expectType<Problem>(reply.notFound().body)
expectType<Problem>(reply.status(418, 'Short and stout').body)
expectType<'fine'>(reply.status(203, 'fine').body)
expectAssignable<Reply.Conflict<{ field: string }>>(reply.conflict({ field: 'email' }))
expectError(reply.noContent({ id: 1 }))

// `null` is no body for a status that has none.
expectType<undefined>(reply.status(204, null).body)
expectType<null>(reply.status(200, null).body)
route
  .delete('/')
  .returns(204)
  .handler(() => reply.status(204, null))

// A string field takes what writes itself as a string, in any library. A choice of strings does not.
declare const objectId: { toJSON(): string; buffer: Uint8Array }
const texts = route
  .get('/')
  .returns({ ids: array(string().required()), role: role.optional(), n: number() }, { exact: true })
texts.handler(() => ({ ids: [new Date(), objectId, 1n, 'a'] }))
texts.handler(async () => reply.ok({ ids: [objectId] }))
route
  .get('/')
  .returns(z.object({ at: z.string() }))
  .handler(() => ({ at: new Date() }))
expectError(texts.handler(() => ({ ids: [1] })))
expectError(texts.handler(() => ({ ids: [Buffer.from('a')] })))
expectError(texts.handler(() => ({ role: objectId })))
expectError(texts.handler(() => ({ n: new Date() })))

// A record takes a `Map`, and a field of any type takes `unknown`.
const byName = route
  .get('/')
  .returns(z.record(z.string(), z.object({ id: z.number() })), { exact: true })
byName.handler(() => new Map([['a', { id: 1 }]]))
expectError(byName.handler(() => new Map([['a', { id: '1' }]])))
expectError(byName.handler(() => new Map([['a', row]])))
route
  .get('/')
  .returns({ extra: object() })
  .handler(() => ({ extra: new Map([['a', 1]]) }))
route
  .get('/')
  .returns(z.object({ data: z.unknown() }))
  .handler(() => reply.ok({ data: row as unknown }))

// `exact` holds for each member of a union.
const Pet = z.union([
  z.object({ kind: z.literal('cat'), lives: z.number() }),
  z.object({ kind: z.literal('dog'), born: z.string() }),
])
const pet = route.get('/').returns(Pet, { exact: true })
pet.handler(() => (flag ? { kind: 'cat', lives: 9 } : { kind: 'dog', born: new Date() }))
expectError(pet.handler(() => ({ kind: 'cat', lives: 9, born: '2020-01-01' })))

// A returned error is thrown: it needs no declaration, and is no body.
user.handler(() => (flag ? row : new HttpError(403)))
exact.handler(async () => (flag ? clean : new HttpError(403)))
expectType<Route<Reply<200, number>, 'get', '/', {}>>(
  route.get('/').handler(() => (flag ? row.id : new Error())),
)

// Data that only looks like an error is still data.
declare const contact: { name: string; message: string }
expectType<Route<Reply<200, typeof contact>, 'get', '/', {}>>(route.get('/').handler(() => contact))
expectError(user.handler(() => contact))

// A Fetch `Response` is never an answer.
expectError(route.get('/').handler(() => fetch('/')))
expectError(user.handler(() => (flag ? row : new Response())))

// `any` is let through, and `unknown` is not.
user.handler(() => JSON.parse(''))
user.handler(async () => JSON.parse(''))
expectError(user.handler(() => row as unknown))
expectError(user.handler(async () => row as unknown))

// With no `.returns`, a literal that the handler writes is its reply's type.
expectType<Route<Reply<200, { count: 0; items: [] }>, 'get', '/', {}>>(
  route.get('/').handler(() => ({ count: 0, items: [] })),
)

route
  .get('/')
  .returns(User, { type: 'application/vnd.user+json', examples: { first: { id: 1 } } })
  .handler(() => row)
