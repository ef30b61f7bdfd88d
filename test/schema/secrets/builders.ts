// How each library says a plan. Only what its oldest supported version has is used.
import { scope, type } from 'arktype'
import Joi from 'joi'
import Type from 'typebox'
import * as v from 'valibot'
import * as yup from 'yup'
import { fromTypeBox } from 'yupera/typebox'
import { file, literal, record, union, variant } from 'yupera/yup'
import { z } from 'zod'
import { halvesOf, isOptional, membersOf } from './plans.js'

const CHOICES = ['a', 'b"']
const isFine = (text) => text === 'fine'
const shout = (text) => text?.toUpperCase()
const isDay = (key) => /^\d{4}-/.test(key)
let trees = 0

/** `words` has a function for each kind of plan, which is given the plan's parts already built. */
function builder(words) {
  const build = (plan) => {
    switch (plan.kind) {
      case 'literal':
        return words.literal(plan.value)
      case 'object': {
        const fields = plan.fields.map((field) => {
          const schema = build(field.plan)
          return [field.key, isOptional(field) ? words.optional(schema) : schema]
        })
        const object = words.object(Object.fromEntries(fields), plan.style === 'strict')
        if (plan.rank !== undefined) return words.refine(object, (row) => row.rank === plan.rank)
        return plan.style === 'refined' ? words.refine(object, () => true) : object
      }
      case 'tuple':
        return words.tuple(plan.plans.map(build))
      case 'variant':
      case 'union':
        return words[plan.kind](membersOf(plan).map(build))
      case 'intersection':
        return words.intersection(halvesOf(plan).map(build))
      default:
        return words[plan.kind](plan.plan && build(plan.plan))
    }
  }
  return build
}

const zod = builder({
  number: () => z.number(),
  string: () => z.string(),
  boolean: () => z.boolean(),
  choice: () => z.enum(CHOICES),
  literal: z.literal,
  date: () => z.date(),
  refined: () => z.string().refine(isFine),
  transformed: () => z.string().transform(shout),
  file: () => z.instanceof(File),
  optional: z.optional,
  object: (fields, strict) => (strict ? z.strictObject(fields) : z.object(fields)),
  refine: (schema, test) => schema.refine(test),
  array: z.array,
  tuple: z.tuple,
  record: (value) => z.record(z.string(), value),
  checkedRecord: (value) => z.record(z.string().refine(isDay), value),
  nullable: z.nullable,
  lazy: (schema) => z.lazy(() => schema),
  tree(leaf) {
    const tree = z.object({
      leaf,
      get kids() {
        return z.array(tree)
      },
    })
    return tree
  },
  variant: (members) => z.discriminatedUnion('tag', members),
  union: z.union,
  intersection: ([left, right]) => left.and(right),
})

const valibot = builder({
  number: () => v.number(),
  string: () => v.string(),
  boolean: () => v.boolean(),
  choice: () => v.picklist(CHOICES),
  literal: v.literal,
  date: () => v.date(),
  refined: () => v.pipe(v.string(), v.check(isFine)),
  transformed: () => v.pipe(v.string(), v.transform(shout)),
  file: () => v.pipe(v.file(), v.maxSize(1000)),
  optional: v.optional,
  object: (fields, strict) => (strict ? v.strictObject(fields) : v.object(fields)),
  refine: (schema, test) => v.pipe(schema, v.check(test)),
  array: v.array,
  tuple: v.tuple,
  record: (value) => v.record(v.string(), value),
  checkedRecord: (value) => v.record(v.pipe(v.string(), v.check(isDay)), value),
  nullable: v.nullable,
  lazy: (schema) => v.lazy(() => schema),
  tree(leaf) {
    const tree = v.object({ leaf, kids: v.array(v.lazy(() => tree)) })
    return tree
  },
  variant: (members) => v.variant('tag', members),
  union: v.union,
  intersection: v.intersect,
})

// ArkType refuses a union whose members overlap and hold a morph, so there `rank` is a bound.
const arkType = builder({
  number: () => type('number'),
  string: () => type('string'),
  boolean: () => type('boolean'),
  choice: () => type.enumerated(...CHOICES),
  literal: (value) => type.unit(value),
  date: () => type('Date'),
  refined: () => type('string').narrow(isFine),
  transformed: () => type('string').pipe(shout),
  file: () => type('File').and({ size: 'number <= 1000' }),
  optional: (schema) => [schema, '?'],
  object: (fields, strict) => type({ ...fields, ...(strict && { '+': 'reject' }) }),
  refine: (schema, test) => schema.narrow(test),
  array: (item) => item.array(),
  tuple: (items) => type(items),
  record: (value) => type({ '[string]': value }),
  checkedRecord: (value) => type({ '[string.date]': value }),
  nullable: (schema) => schema.or('null'),
  lazy: (schema) => type(() => schema),
  tree(leaf) {
    const name = `tree${trees++}`
    return scope({ [name]: { leaf, kids: `${name}[]` } }).export()[name]
  },
  variant: (members) => members.reduce((all, one) => all.or(one)),
  union: (members) =>
    members
      .map((one, rank) => (/In: /.test(one.expression) ? one.and({ rank: `${rank}` }) : one))
      .reduce((all, one) => all.or(one)),
  intersection: ([left, right]) => left.and(right),
})

const passing = (test) => (value, helpers) => (test(value) ? value : helpers.error('any.invalid'))

const joi = builder({
  number: () => Joi.number().required(),
  string: () => Joi.string().allow('').required(),
  boolean: () => Joi.boolean().required(),
  choice: () => Joi.valid(...CHOICES).required(),
  literal: (value) => Joi.valid(value).required(),
  date: () => Joi.date().required(),
  refined: () => Joi.string().custom(passing(isFine)).required(),
  transformed: () => Joi.string().custom(shout).required(),
  file: () => Joi.object().instance(File),
  optional: (schema) => schema.optional(),
  object: (fields, strict) => (strict ? Joi.object(fields).unknown(false) : Joi.object(fields)),
  refine: (schema, test) => schema.custom(passing(test)),
  array: (item) => Joi.array().items(item.optional()),
  tuple: (items) => Joi.array().ordered(...items),
  record: (value) => Joi.object().pattern(/./, value),
  checkedRecord: (value) => Joi.object().pattern(Joi.string().custom(passing(isDay)), value),
  nullable: (schema) => schema.allow(null),
  lazy: (schema) => Joi.alternatives().conditional(Joi.any(), { then: schema }),
  tree: (leaf) => Joi.object({ leaf, kids: Joi.array().items(Joi.link('...')) }),
  variant: (members) => Joi.alternatives(...members),
  union: (members) => Joi.alternatives(...members),
  intersection: ([left, right]) => left.concat(right),
})

const typeBox = builder({
  number: () => Type.Number(),
  string: () => Type.String(),
  boolean: () => Type.Boolean(),
  choice: () => Type.Enum(CHOICES),
  literal: Type.Literal,
  date: () => Type.String({ format: 'date-time' }),
  refined: () => Type.Refine(Type.String(), isFine),
  transformed: () => Type.Decode(Type.String(), shout),
  file: () => Type.Function([], Type.Void()),
  optional: Type.Optional,
  object: (fields, strict) => Type.Object(fields, strict ? { additionalProperties: false } : {}),
  refine: (schema, test) => Type.Refine(schema, test),
  array: (item) => Type.Array(item),
  tuple: (items) => Type.Tuple(items),
  record: (value) => Type.Record(Type.String(), value),
  checkedRecord: (value) => Type.Record(Type.String({ pattern: '^\\d{4}-' }), value),
  nullable: (schema) => Type.Union([schema, Type.Null()]),
  lazy: (schema) => Type.Intersect([schema]),
  tree(leaf) {
    const name = `Tree${trees++}`
    return Type.Cyclic({ [name]: Type.Object({ leaf, kids: Type.Array(Type.Ref(name)) }) }, name)
  },
  variant: (members) => Type.Union(members),
  union: (members) => Type.Union(members),
  intersection: (halves) => Type.Intersect(halves),
})

const whenPresent = (test) => (value) => value == null || test(value)

const yupSchema = builder({
  number: () => yup.number().required(),
  string: () => yup.string().defined(),
  boolean: () => yup.boolean().required(),
  choice: () => yup.string().oneOf(CHOICES).required(),
  literal,
  date: () => yup.date().required(),
  refined: () => yup.string().required().test(whenPresent(isFine)),
  transformed: () => yup.string().required().transform(shout),
  // `Body` refuses a `file()` that it can see.
  file: () => yup.lazy((_value) => file().maxSize(1000)),
  optional: (schema) => (schema.type === 'lazy' ? schema : schema.optional().default(undefined)),
  object: (fields, strict) => (strict ? yup.object(fields).noUnknown() : yup.object(fields)),
  refine: (schema, test) => schema.test(whenPresent(test)),
  array: (item) => yup.array(item).required(),
  tuple: (items) => yup.tuple(items).required(),
  record: (value) => record(value).required(),
  checkedRecord: (value) => record(value, yup.string().required().test(isDay)).required(),
  nullable: (schema) => schema.nullable(),
  lazy: (schema) => yup.lazy((value) => (value === undefined ? yup.mixed() : schema)),
  tree(leaf) {
    const tree = yup.object({ leaf, kids: yup.array(yup.lazy(() => tree)) })
    return tree
  },
  variant: (members) => variant('tag', members),
  union,
  intersection: ([left, right]) => left.concat(right),
})

export const BUILDERS = {
  Yup: yupSchema,
  Zod: zod,
  Valibot: valibot,
  ArkType: arkType,
  Joi: joi,
  TypeBox: (plan) => fromTypeBox(typeBox(plan)),
}
