// Generic factories with no cast and no annotation, so that their inferred types must have names.
import { array, number, type AnyObject, type AnyObjectSchema, type InferType } from 'yup'
import { Body, Form, Params, Query, reply, route, router, services, step } from 'yupera'
import { Headers, HttpError } from 'yupera'
import type { Accepted, ExpressFields, Parsed, Schema, Step } from 'yupera'
import { patch } from 'yupera/yup'
import { z } from 'zod'

export interface Store<Item, Given = Item> {
  list(page: number): Promise<Item[]>
  find(id: number): Promise<Item | undefined>
  save(item: Given, id?: number): Promise<Item>
  remove(id: number): Promise<void>
}

export function crud<Base extends string, S extends AnyObjectSchema>(
  base: Base,
  schema: S,
  store: Store<InferType<S>>,
) {
  return router(
    route
      .get(base)
      .use(Query({ page: number().default(1) }))
      .returns(array<AnyObject, InferType<S>>(schema).required())
      .handler(({ query }) => store.list(query.page)),
    route
      .get(`${base}/:id(int)`)
      .returns(schema)
      .returns(404)
      .handler(async ({ params }) => (await store.find(params.id)) ?? reply.notFound()),
    route
      .post(base)
      .use(Body(schema))
      .returns(201, schema)
      .handler(async ({ body }) => reply.created(await store.save(body))),
    route
      .put(`${base}/:id`)
      .use(Params({ id: number().required() }))
      .use(Body(schema))
      .returns(schema, { exact: true })
      .handler(({ params, body }) => store.save(body, params.id)),
    route
      .prefix(base)
      .delete('/:id(int)')
      .returns(204)
      .handler(({ params }) => store.remove(params.id)),
  )
}

export function zodCrud<Base extends string, S extends z.ZodType>(
  base: Base,
  schema: S,
  store: Store<z.infer<S>>,
) {
  return router(
    route
      .get('/')
      .returns(z.object({ items: z.array(schema) }))
      .handler(async () => ({ items: await store.list(1) })),
    route
      .get('/:id(int)')
      .returns(schema)
      .returns(404)
      .handler(async ({ params }) => (await store.find(params.id)) ?? reply.notFound()),
    route
      .post('/')
      .use(Body(schema))
      .returns(201, schema)
      .handler(({ body }) => store.save(body)),
  ).prefix(base)
}

export const ofAnyLibrary = <Path extends string, S extends Schema>(
  path: Path,
  schema: S,
  save: (item: Parsed<S>) => Promise<Accepted<S>>,
) =>
  route
    .put(path)
    .use(Body(schema))
    .returns(schema)
    .handler(({ body }) => save(body))

export const single = <S extends AnyObjectSchema>(s: S, load: () => InferType<S>) =>
  route
    .get('/single')
    .returns(s)
    .handler(() => load())

export const paged = <S extends AnyObjectSchema>(s: S, store: Store<InferType<S>>) =>
  route
    .get('/paged')
    .returns({ items: array<AnyObject, InferType<S>>(s).required(), page: number().default(1) })
    .handler(async () => ({ items: await store.list(1) }))

export const editing = <S extends AnyObjectSchema>(
  s: S,
  save: (id: number, change: object) => Promise<InferType<S>>,
) =>
  route
    .patch('/edited/:id(int)')
    .use(Body(patch(s)))
    .returns(s)
    .handler(({ params, body }) => save(params.id, { ...body }))

export const inferred = <Value>(load: () => Value) => route.get('/inferred').handler(() => load())
export const nested = <Value>(load: () => Promise<Value>) =>
  route.get('/nested').handler(async () => reply.ok({ value: await load() }))

export const json = <S extends AnyObjectSchema>(s: S) => Body(s)
export const inputs = <S extends Schema>(s: S) =>
  [Form(s), Query(s), Params(s), Headers(s)] as const

export const unfinished = <Base extends string, S extends AnyObjectSchema>(base: Base, s: S) =>
  route.get(`${base}/:id`).use(Query(s)).returns(s)
export const based = <Base extends string>(base: Base) => route.prefix(base).returns(404)
export const guarded = <Adds extends { user: string }>(guard: Step<ExpressFields, Adds>) =>
  route
    .get('/guarded')
    .use(guard)
    .handler(({ user }) => ({ user }))

export const loader = <Item>(find: () => Promise<Item | undefined>) =>
  step.run(async () => {
    const item = await find()
    return item ? { item } : new HttpError(404)
  })
export const adding = <Fields extends object>(fields: Fields) => step.run(() => fields)
export const providing = <Value>(value: Value) => step.provide(() => value)
export const serving = <Value>(value: Value) => services({ value: () => value })

// What does not depend on the schema is still checked.
export function mistaken<Base extends string, S extends AnyObjectSchema>(base: Base, s: S) {
  const one = route.get(`${base}/:id(int)`).returns(s)
  // @ts-expect-error 404 is not declared
  one.handler(() => reply.notFound())
  // @ts-expect-error the id is a number
  one.handler(({ params }) => ({ id: params.id.toUpperCase() }))
}
