import type { Readable } from 'node:stream'
import { expectAssignable, expectError, expectNotAssignable, expectType } from 'tsd'
import { array, number, object, string, type InferType } from 'yup'
import { Body, BodyStream, file, Form, RawBody, route, step, type InputOf } from '../dist/index.js'
import { router, type Limits } from '../dist/index.js'
import * as koa from '../dist/koa.js'

const post = route.post('/')

// Body gives output types, and asks a client for input types.
export const create = post
  .use(Body({ name: string().required(), age: number().default(0), bio: string() }, { limit: 9 }))
  .handler(({ body }) => {
    expectType<string>(body.name)
    expectType<number>(body.age)
    expectType<string | undefined>(body.bio)
    expectError(body.other)
  })
expectAssignable<InputOf<typeof create>>({ body: { name: 'a' } })
expectNotAssignable<InputOf<typeof create>>({ body: { age: 1 } })
expectNotAssignable<InputOf<typeof create>>({ form: { name: 'a' } })

post.use(Body(array(number().required()).required())).handler(({ body }) => {
  expectType<number[]>(body)
})
post.use(Body(object({ n: number().required() }).optional())).handler(({ body }) => {
  expectType<{ n: number } | undefined>(body)
})

// file() keeps its own methods, and its type, in any order of calls.
export const upload = post
  .use(
    Form({
      first: file().required().maxSize(1).types(['image/*']),
      last: file().maxSize(1).types(['image/*']).required(),
      tested: file()
        .label('Scan')
        .test('a', (value) => value?.name !== '')
        .defined()
        .maxSize(1),
      optional: file().required().optional().maxSize(1),
      nullable: file().nullable().maxSize(1),
      fallback: file()
        .default(() => new File([], 'a'))
        .maxSize(1),
      list: array(file().required()).required(),
    }),
  )
  .handler(({ body }) => {
    expectType<File>(body.first)
    expectType<File>(body.last)
    expectType<File>(body.tested)
    expectType<File | undefined>(body.optional)
    expectType<File | null | undefined>(body.nullable)
    expectType<File>(body.fallback)
    expectType<File[]>(body.list)
  })
declare const one: File
const form = { first: one, last: one, tested: one, list: [one] }
expectAssignable<InputOf<typeof upload>>({ form })
expectNotAssignable<InputOf<typeof upload>>({ form: { ...form, first: 'a.png' } })
expectNotAssignable<InputOf<typeof upload>>({ body: form })

export const Avatar = object({ image: file().required() })
expectType<File>(({} as InferType<typeof Avatar>).image)
expectError(file().maxSize('2mb'))
expectError(file().types('image/png'))

// Each step adds its own field, and no other.
post.use(RawBody({ type: 'text/csv', limit: 1 })).handler((context) => {
  expectType<Buffer>(context.raw)
  expectError(context.body)
  expectError(context.stream)
})
post.use(BodyStream({ type: ['image/*', 'video/*'] })).handler((context) => {
  expectType<Readable>(context.stream)
  expectError(context.raw)
})
post.handler((context) => {
  expectError(context.body)
})

// A client sends a signed route its typed body.
const signed = step.use(RawBody()).run(({ raw }) => ({ size: raw.length }))
export const hook = post
  .use(signed)
  .use(Body({ id: string().required() }))
  .handler((context) => {
    expectType<string>(context.body.id)
    expectError(context.raw)
  })
expectAssignable<InputOf<typeof hook>>({ body: { id: 'a' } })

expectError(Body({ name: 'text' }))
expectError(Body({}, { limit: '1mb' }))
expectError(Form({}, { type: 'text/plain' }))
expectError(RawBody({ type: 1 }))

// A chosen type changes nothing for the handler.
post
  .use(Body({ n: number().required() }, { type: ['text/plain', 'application/json'] }))
  .handler(({ body }) => expectType<{ n: number }>(body))
post
  .use(Form({ n: number().required() }, { type: 'multipart/form-data' }))
  .handler(({ body }) => expectType<{ n: number }>(body))
expectError(Body({}, { type: 1 }))

// Limits that were written before there was one on values are still whole.
expectAssignable<Limits>({ body: 1, multipart: 1, files: 1, stream: 1, depth: 1, fields: 1 })
router().limits({ values: 1000 })
expectError(router().limits({ values: '1k' }))

koa.route
  .post('/')
  .use(koa.Form({ image: koa.file().required() }))
  .handler(({ body }) => {
    expectType<File>(body.image)
  })
