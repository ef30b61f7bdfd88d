// One schema in each library, with plain rows and with rows that call the user's functions.
//
//   rows      objects whose fields are optional, so that `{}` is checked to the end
//   whole     objects whose fields are required, so that `{}` has three faults
//   numbers   any number of numbers
//   ids       at most 100 numbers
//   map       a record of such lists
//   title     a string
const ok = () => true
const rowOf = (field) => ({ a: field, b: field, c: field })

/** `wrap` makes a scalar costly, and `rows` builds the schema of a row. */
async function yup(wrap = (schema) => schema, rows = undefined, map = undefined) {
  const { array, number, object, string } = await import('yup')
  const { record } = await import('../../dist/yup/index.js')
  const ids = array(wrap(number())).max(100)
  const row = (field) => (rows ? rows(field) : object(rowOf(wrap(field))))
  return object({
    rows: array(row(string())),
    whole: array(row(string().required())),
    numbers: array(wrap(number())),
    ids,
    map: map ? map(ids) : record(ids),
    title: string(),
  })
}

async function yupLazy() {
  const { lazy, object } = await import('yup')
  const fieldsOf = (value, field) =>
    Object.fromEntries(Object.keys(value ?? {}).map((key) => [key, field]))
  return yup(
    (schema) => lazy((_value) => schema),
    (field) => lazy((_value) => object(rowOf(field))),
    (ids) => lazy((value) => object(fieldsOf(value, ids))),
  )
}

async function yupWhen() {
  const { object } = await import('yup')
  const tested = (field) => field.when('a', (_values, schema) => schema.test(() => true))
  return yup(undefined, (field) => object({ a: field, b: tested(field), c: tested(field) }))
}

async function zod(wrap = (schema) => schema) {
  const { z } = await import('zod')
  const ids = z.array(wrap(z.number())).max(100)
  const fields = {
    rows: z.array(z.object(rowOf(wrap(z.string().optional())))),
    whole: z.array(z.object(rowOf(wrap(z.string())))),
    numbers: z.array(wrap(z.number())),
    ids,
    map: z.record(z.string(), ids),
    title: z.string(),
  }
  return z.object(fields).partial()
}

async function valibot(costly) {
  const v = await import('valibot')
  const wrap = (schema) => (costly ? v.pipe(schema, v.check(ok)) : schema)
  const ids = v.pipe(v.array(wrap(v.number())), v.maxLength(100))
  const fields = {
    rows: v.array(wrap(v.object(rowOf(v.optional(wrap(v.string())))))),
    whole: v.array(v.object(rowOf(wrap(v.string())))),
    numbers: v.array(wrap(v.number())),
    ids,
    map: v.record(v.string(), ids),
    title: v.string(),
  }
  return v.partial(v.object(fields))
}

async function arktype(wrap = (schema) => schema) {
  const { type } = await import('arktype')
  const [string, number] = [wrap(type('string')), wrap(type('number'))]
  const ids = number.array().atMostLength(100)
  return type({
    rows: wrap(type(rowOf(string)).partial()).array(),
    whole: type(rowOf(string)).array(),
    numbers: number.array(),
    ids,
    map: { '[string]': ids },
    title: 'string',
  }).partial()
}

async function joi(wrap = (schema) => schema) {
  const { default: Joi } = await import('joi')
  const ids = Joi.array().items(wrap(Joi.number())).max(100)
  return Joi.object({
    rows: Joi.array().items(Joi.object(rowOf(wrap(Joi.string())))),
    whole: Joi.array().items(Joi.object(rowOf(wrap(Joi.string().required())))),
    numbers: Joi.array().items(wrap(Joi.number())),
    ids,
    map: Joi.object().pattern(Joi.string(), ids),
    title: Joi.string(),
  })
}

async function typebox(costly) {
  const { default: Type } = await import('typebox')
  const { fromTypeBox } = await import('../../dist/typebox.js')
  const wrap = (schema) => (costly ? Type.Refine(schema, ok) : schema)
  const ids = Type.Array(wrap(Type.Number()), { maxItems: 100 })
  const fields = {
    rows: Type.Array(Type.Object(rowOf(Type.Optional(wrap(Type.String()))))),
    whole: Type.Array(Type.Object(rowOf(wrap(Type.String())))),
    numbers: Type.Array(wrap(Type.Number())),
    ids,
    map: Type.Record(Type.String(), ids),
    title: Type.String(),
  }
  const optional = Object.entries(fields).map(([key, field]) => [key, Type.Optional(field)])
  return fromTypeBox(Type.Object(Object.fromEntries(optional)))
}

export const SCHEMAS = {
  yup: () => yup(),
  'yup-test': () => yup((schema) => schema.test(ok)),
  'yup-lazy': yupLazy,
  'yup-when': yupWhen,
  zod: () => zod(),
  'zod-refine': () => zod((schema) => schema.refine(ok)),
  valibot: () => valibot(false),
  'valibot-check': () => valibot(true),
  arktype: () => arktype(),
  'arktype-narrow': () => arktype((schema) => schema.narrow(ok)),
  joi: () => joi(),
  'joi-custom': () => joi((schema) => schema.custom((value) => value)),
  typebox: () => typebox(false),
  'typebox-refine': () => typebox(true),
}
