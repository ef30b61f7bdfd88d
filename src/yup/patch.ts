import {
  isSchema,
  lazy,
  type AnyObject,
  type AnyObjectSchema,
  type InferType,
  type ISchema,
  type Maybe,
  type ObjectSchema,
  type Schema,
} from 'yup'
import { mayBeAbsent } from './base.js'
import { blueprintOf, takesNothing, type Blueprint } from './blueprint.js'
import type { RecordSchema } from './record.js'
import { variantBlueprint, type VariantSchema } from './variant.js'

type Whole =
  string | number | boolean | bigint | null | undefined | Date | Blob | readonly unknown[]

/** `All` is the whole union, of which `Value` is one member at a time. */
type Patched<Value, All = Value> = unknown extends Value
  ? Value
  : Value extends Whole
    ? Value
    : string extends keyof Value
      ? { [Key in keyof Value]: Patched<Value[Key]> }
      : PatchedFields<Value, TagsOf<Value, Exclude<All, Whole>>>

type PatchedFields<Value, Tags extends keyof Value> = Flat<
  Pick<Value, Tags> & { [Key in keyof Value as Exclude<Key, Tags>]?: Patched<Value[Key]> }
>

type Flat<Fields> = { [Key in keyof Fields]: Fields[Key] } & {}

/** The keys by whose literal values `Member` differs from other members. */
type TagsOf<Member, All> = {
  [Key in keyof All & keyof Member]-?: [All[Key]] extends [Member[Key]]
    ? never
    : string extends All[Key]
      ? never
      : number extends All[Key]
        ? never
        : [All[Key]] extends [string | number | boolean]
          ? Key
          : never
}[keyof All & keyof Member]

/**
 * The schema that `patch()` makes.
 *
 * @example
 * const Change: PatchSchema<typeof User> = patch(User)
 */
export type PatchSchema<Given extends ISchema<Maybe<object>>> = Given extends unknown
  ? PatchOf<Given>
  : never

type PatchOf<
  Given extends ISchema<Maybe<object>>,
  Value = Patched<InferType<Given>>,
> = Given extends { readonly fields: unknown }
  ? ObjectSchema<Extract<Value, Maybe<AnyObject>>, AnyObject, undefined>
  : string extends keyof NonNullable<Value>
    ? RecordSchema<Extract<Value, Maybe<object>>>
    : VariantSchema<Extract<Value, Maybe<object>>>

/**
 * The schema of a PATCH body: every field is optional, in nested objects too, and none has a
 * default. What is sent keeps its rules. An array's items stay whole, and a variant keeps its tag.
 *
 * @example
 * route.patch('/users/:id').use(Body(patch(User)))
 */
export function patch<Given extends ISchema<Maybe<object>>>(schema: Given): PatchSchema<Given> {
  if (!isSchema(schema)) throw new TypeError('patch() takes a Yup schema, such as object({ ... }).')
  return asWhole(schema as unknown as Schema) as never
}

type Change = (schema: Schema) => Schema

/** A value that must be there if it had to be before, and is never built from `{}`. */
const asWhole = throughout((schema) => {
  const patched = withPatchedContent(schema)
  return schema.spec.optional && !mayBeAbsent(schema) ? (patched.defined() as Schema) : patched
})

const asField = throughout((schema) => {
  const field = withPatchedContent(schema).optional() as Schema
  // A test that was written for a required field may count on a value.
  field.tests = field.tests.map((test) => {
    const ifSent: typeof test = (args, panic, next) =>
      args.value === undefined ? next(null) : test(args, panic, next)
    return Object.assign(ifSent, { OPTIONS: test.OPTIONS })
  })
  return field
})

/** Makes a change hold for whatever `lazy` and `when` choose. A recursive schema stays one. */
function throughout(change: Change): Change {
  const results = new WeakMap<Schema, Schema>()
  const changed = (schema: Schema): Schema => {
    if (!isSchema(schema)) return schema
    if (!results.has(schema)) results.set(schema, changeOf(schema))
    return results.get(schema)!
  }
  const changeOf = (schema: Schema): Schema => {
    const { builder, conditions } = schema as unknown as { builder?: Builder; conditions?: [] }
    if (!builder) {
      return conditions?.length
        ? change(schema).when([], (_, chosen: Schema) => change(chosen))
        : change(schema)
    }
    const build: Builder = takesNothing(builder)
      ? () => changed(builder())
      : (value, options) => changed(builder(value, options))
    return lazy(build).clone({ ...schema.spec, meta: withoutId(schema) }) as unknown as Schema
  }
  return changed
}

type Builder = (value?: unknown, options?: unknown) => Schema

/** `kept` are the tags of the variants that the schema is a member of. */
function withPatchedContent(given: Schema, kept: readonly string[] = []): Schema {
  const schema = given.clone({ default: undefined })
  const blueprint = blueprintOf(schema)
  const rebuilt = (changed: Blueprint) =>
    Object.assign(schema.clone({ meta: withoutId(schema) }), { blueprint: changed })
  if (blueprint?.kind === 'record') {
    return rebuilt({ ...blueprint, values: asWhole(blueprint.values as Schema) })
  }
  if (blueprint?.kind === 'variant') {
    const { key, members } = blueprint
    const patched = members.map((member) => withPatchedContent(member as Schema, [...kept, key]))
    return rebuilt(variantBlueprint(key, patched))
  }
  const fields = Object.entries((schema as { fields?: object }).fields ?? {})
  if (!fields.length) return schema
  const patched = (fields as [string, Schema][]).map(([key, field]) => [
    key,
    kept.includes(key) ? field.clone({ default: undefined }).defined() : asField(field),
  ])
  const object = schema.clone({ meta: withoutId(schema) }) as AnyObjectSchema
  return object.shape(Object.fromEntries(patched))
}

/** The document must not take the patch for the schema that it came from. */
function withoutId({ spec: { meta } }: Schema): Schema['spec']['meta'] {
  return meta && Object.fromEntries(Object.entries(meta).filter(([key]) => key !== 'id'))
}
