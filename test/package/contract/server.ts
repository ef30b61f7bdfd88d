// An API whose types lean on all that a front end must not load.
import type { Stats } from 'node:fs'
import { array, date, mixed, number, object, string } from 'yup'
import * as yupera from 'yupera'
import { Bearer, Body, Form, Query, reply, route, router, step } from 'yupera'
import { contractOf } from 'yupera/client'
import { day, decimal, file, literal, patch, record, variant } from 'yupera/yup'

enum Role {
  Admin = 'admin',
  Member = 'member',
}
declare const brand: unique symbol
type Id = string & { [brand]: true }

interface Row {
  id: Id
  role: Role
  link: URL
  bytes: Buffer
  stats: Stats
  byRole: Record<Role, number>
  replies: Row[]
  save(): void
}
declare const row: Row
declare const deep: [[[[[[[[[[[[{ a: 1 }]]]]]]]]]]]]

const User = object({ id: number().required(), joined: date().required() })
const Pet = variant('kind', [
  object({ kind: literal('cat'), lives: number().required() }),
  object({ kind: literal('dog'), born: day().required(), price: decimal() }),
])
const session = step.use(Bearer()).run(({ req }) => ({ socket: req.socket }))

const guarded = router(
  route
    .get('/users/:id(int)')
    .use(Query({ since: date(), role: mixed<Role>().oneOf(Object.values(Role)) }))
    .returns(User)
    .returns(404)
    .handler(() => reply.notFound()),
  route
    .patch('/users/:id(int)')
    .use(Body(patch(User)))
    .handler(() => {}),
)
  .use(session)
  .prefix('/v1')

const others = router(
  route
    .post('/pets')
    .use(Body({ pets: array(Pet.required()).required(), prices: record(decimal().required()) }))
    .returns(201, Pet)
    .handler(({ body }) => body.pets[0]!),
  route
    .post('/photos')
    .use(Form({ photo: file().required() }))
    .handler(() => reply.file('a.png', { type: 'image/png' })),
  route
    .put('/raw')
    .use(yupera.RawBody())
    .handler(({ res }) => res.end()),
  route
    .put('/stream')
    .use(yupera.BodyStream())
    .use(yupera.ETag())
    .handler(() => deep),
  route.get('/row').handler(() => row),
  route.get('/any').handler(() => JSON.parse('1')),
  route
    .get('/watch')
    .returns(yupera.events(User))
    .handler(async function* () {}),
).errors({
  invalidStatus: 422,
  schema: object({ message: string().required() }),
  format: ({ title }) => ({ message: title }),
})

export const contract = contractOf(router(guarded, others))
