// The same schemas in each library that yupera supports beside Yup, and an app to try them in.
import { Type as Old } from '@sinclair/typebox'
import { toStandardJsonSchema } from '@valibot/to-json-schema'
import { scope, type } from 'arktype'
import express from 'express'
import Joi from 'joi'
import request from 'supertest'
import Type from 'typebox'
import * as v from 'valibot'
import { route, router } from 'yupera'
import { fromTypeBox } from 'yupera/typebox'
import { z } from 'zod'

const mapValues = (schemas, map) =>
  Object.fromEntries(Object.entries(schemas).map(([name, schema]) => [name, map(schema)]))

const zodTree = z.object({
  id: z.number(),
  get kids() {
    return z.array(zodTree).optional()
  },
})
const zod = {
  id: z.object({ id: z.number() }),
  user: z.object({ id: z.number(), team: z.object({ name: z.string() }).optional() }),
  search: z.object({
    page: z.int().min(1).default(1),
    on: z.boolean().optional(),
    q: z.string().optional(),
    tag: z.array(z.string()).optional(),
    ids: z.array(z.number()).optional(),
    size: z.union([z.literal('all'), z.number()]).optional(),
    filter: z.object({ age: z.number() }).optional(),
  }),
  header: z.object({ 'X-Count': z.number() }),
  login: z.object({
    password: z.string().regex(/^\d+$/),
    pin: z.number(),
    kind: z.enum(['a', 'b']),
    email: z.email(),
  }),
  odd: z.object({ 'a/b.c': z.array(z.object({ qty: z.number() })) }),
  strict: z.strictObject({ id: z.number() }),
  loose: z.looseObject({ id: z.number() }),
  record: z.record(z.string(), z.object({ id: z.number() })),
  tree: zodTree,
  union: z.union([
    z.object({ role: z.literal('admin'), secret: z.string() }),
    z.object({ id: z.number().min(100), secret: z.string() }),
    z.object({ id: z.number() }),
  ]),
  both: z.object({ id: z.number() }).and(z.object({ name: z.string() })),
  inherited: z.object({ toString: z.string().optional(), id: z.number() }),
  dated: z.object({ at: z.date() }),
}

const valibotTree = v.object({
  id: v.number(),
  kids: v.optional(v.array(v.lazy(() => valibotTree))),
})
const valibot = {
  id: v.object({ id: v.number() }),
  user: v.object({ id: v.number(), team: v.optional(v.object({ name: v.string() })) }),
  search: v.object({
    page: v.optional(v.pipe(v.number(), v.integer(), v.minValue(1)), 1),
    on: v.optional(v.boolean()),
    q: v.optional(v.string()),
    tag: v.optional(v.array(v.string())),
    ids: v.optional(v.array(v.number())),
    size: v.optional(v.union([v.literal('all'), v.number()])),
    filter: v.optional(v.object({ age: v.number() })),
  }),
  header: v.object({ 'X-Count': v.number() }),
  login: v.object({
    password: v.pipe(v.string(), v.regex(/^\d+$/)),
    pin: v.number(),
    kind: v.picklist(['a', 'b']),
    email: v.pipe(v.string(), v.email()),
  }),
  odd: v.object({ 'a/b.c': v.array(v.object({ qty: v.number() })) }),
  strict: v.strictObject({ id: v.number() }),
  loose: v.looseObject({ id: v.number() }),
  record: v.record(v.string(), v.object({ id: v.number() })),
  tree: valibotTree,
  union: v.union([
    v.object({ role: v.literal('admin'), secret: v.string() }),
    v.object({ id: v.pipe(v.number(), v.minValue(100)), secret: v.string() }),
    v.object({ id: v.number() }),
  ]),
  both: v.intersect([v.object({ id: v.number() }), v.object({ name: v.string() })]),
  inherited: v.object({ toString: v.optional(v.string()), id: v.number() }),
  dated: v.object({ at: v.date() }),
}

const [number, string] = [Joi.number().required(), Joi.string().required()]
const joi = {
  id: Joi.object({ id: number }),
  user: Joi.object({ id: number, team: Joi.object({ name: string }) }),
  search: Joi.object({
    page: Joi.number().integer().min(1).default(1),
    on: Joi.boolean(),
    q: Joi.string().allow(''),
    tag: Joi.array().items(Joi.string()),
    ids: Joi.array().items(Joi.number()),
    size: Joi.alternatives(Joi.valid('all'), Joi.number()),
    filter: Joi.object({ age: number }),
  }),
  header: Joi.object({ 'X-Count': number }),
  login: Joi.object({
    password: string.pattern(/^\d+$/),
    pin: number,
    kind: string.valid('a', 'b'),
    email: string.email(),
  }),
  odd: Joi.object({ 'a/b.c': Joi.array().items(Joi.object({ qty: number })) }),
  strict: Joi.object({ id: number }).unknown(false),
  loose: Joi.object({ id: number }).unknown(),
  record: Joi.object().pattern(/./, Joi.object({ id: number })),
  tree: Joi.object({ id: number, kids: Joi.array().items(Joi.link('#tree')) }).id('tree'),
  union: Joi.alternatives(
    Joi.object({ role: string.valid('admin'), secret: string }),
    Joi.object({ id: number.min(100), secret: string }),
    Joi.object({ id: number }),
  ),
  both: Joi.object({ id: number }).concat(Joi.object({ name: string })),
  inherited: Joi.object({ toString: Joi.string(), id: number }),
  dated: Joi.object({ at: Joi.date().required() }),
}

const arktype = {
  id: type({ id: 'number' }),
  user: type({ id: 'number', 'team?': { name: 'string' } }),
  search: type({
    page: 'number.integer >= 1 = 1',
    'on?': 'boolean',
    'q?': 'string',
    'tag?': 'string[]',
    'ids?': 'number[]',
    'size?': '"all" | number',
    'filter?': { age: 'number' },
  }),
  header: type({ 'X-Count': 'number' }),
  login: type({ password: /^\d+$/, pin: 'number', kind: '"a" | "b"', email: 'string.email' }),
  odd: type({ 'a/b.c': type({ qty: 'number' }).array() }),
  strict: type({ '+': 'reject', id: 'number' }),
  loose: type({ '[string]': 'unknown', id: 'number' }),
  record: type({ '[string]': { id: 'number' } }),
  tree: scope({ tree: { id: 'number', 'kids?': 'tree[]' } }).export().tree,
  // ArkType would reduce `id: number` and the member before it to one.
  union: type({ role: '"admin"', secret: 'string' })
    .or({ id: 'number >= 100', secret: 'string' })
    .or({ id: 'number < 100' }),
  both: type({ id: 'number' }).and({ name: 'string' }),
  inherited: type({ 'toString?': 'string', id: 'number' }),
  dated: type({ at: 'Date' }),
}

/** The builders of both TypeBox packages agree on all but recursion. */
const typeBoxSchemas = (T, tree) =>
  mapValues(
    {
      id: T.Object({ id: T.Number() }),
      user: T.Object({ id: T.Number(), team: T.Optional(T.Object({ name: T.String() })) }),
      search: T.Object({
        page: T.Integer({ minimum: 1, default: 1 }),
        on: T.Optional(T.Boolean()),
        q: T.Optional(T.String()),
        tag: T.Optional(T.Array(T.String())),
        ids: T.Optional(T.Array(T.Number())),
        size: T.Optional(T.Union([T.Literal('all'), T.Number()])),
        filter: T.Optional(T.Object({ age: T.Number() })),
      }),
      header: T.Object({ 'X-Count': T.Number() }),
      login: T.Object({
        password: T.String({ pattern: '^\\d+$' }),
        pin: T.Number(),
        kind: T.Union([T.Literal('a'), T.Literal('b')]),
        email: T.String({ format: 'email' }),
      }),
      odd: T.Object({ 'a/b.c': T.Array(T.Object({ qty: T.Number() })) }),
      strict: T.Object({ id: T.Number() }, { additionalProperties: false }),
      loose: T.Object({ id: T.Number() }, { additionalProperties: true }),
      record: T.Record(T.String(), T.Object({ id: T.Number() })),
      tree,
      union: T.Union([
        T.Object({ role: T.Literal('admin'), secret: T.String() }),
        T.Object({ id: T.Number({ minimum: 100 }), secret: T.String() }),
        T.Object({ id: T.Number() }),
      ]),
      both: T.Intersect([T.Object({ id: T.Number() }), T.Object({ name: T.String() })]),
      inherited: T.Object({ toString: T.Optional(T.String()), id: T.Number() }),
    },
    fromTypeBox,
  )

const kids = (T, tree) => T.Object({ id: T.Number(), kids: T.Optional(T.Array(tree)) })

export const LIBRARIES = {
  Zod: zod,
  Joi: joi,
  Valibot: valibot,
  'Valibot with JSON Schema': mapValues(valibot, toStandardJsonSchema),
  ArkType: arktype,
  TypeBox: typeBoxSchemas(Type, Type.Cyclic({ Tree: kids(Type, Type.Ref('Tree')) }, 'Tree')),
  '@sinclair/typebox': typeBoxSchemas(
    Old,
    Old.Recursive((tree) => kids(Old, tree)),
  ),
}

/** Serves a router, and collects the errors that it logs. */
export function serving(api) {
  const errors: Error[] = []
  const ignore = () => {}
  const error = (_, { err }) => errors.push(err)
  const app = express().use(api.logger({ debug: ignore, info: ignore, warn: ignore, error }))
  return Object.assign(request(app), { errors })
}

/** An app that answers with what a step has read. */
export const echoing = (step, path = '/') =>
  serving(
    router(
      route
        .post(path)
        .use(step)
        .handler(
          ({ body, query, headers, cookies, params }) =>
            body ?? query ?? headers ?? cookies ?? params,
        ),
    ),
  )

/** The reply of a handler that returns `value`, and the error that was logged, if any. */
export async function replyOf(schema, value) {
  const app = serving(
    router(
      route
        .get('/')
        .returns(schema)
        .handler(() => value),
    ),
  )
  const { status, body } = await app.get('/')
  return { status, body, error: app.errors[0] }
}

export const pointersOf = ({ body }) =>
  [...new Set(body.errors.map(({ pointer }) => pointer))].sort()
