/** A Yup schema, `lazy` or reference, as far as types need to know. */
interface YupLike {
  readonly __outputType: unknown
}

/** A schema of any library that implements Standard Schema. */
interface StandardLike {
  readonly '~standard': {
    readonly version: 1
    readonly types?: { readonly input: unknown; readonly output: unknown } | undefined
  }
}

/** Zod 4 is a Standard Schema too, but its types are cheaper for the compiler to read from here. */
interface ZodLike {
  readonly _zod: unknown
}

/** Joi gives `any` as its input type, which would let every wrong reply compile. */
interface JoiLike {
  readonly $_terms: unknown
}

/** A plain object of Yup fields, which stands for `object(fields)`. */
interface YupFields {
  readonly [key: string]: YupLike | { readonly __isYupRef: boolean }
}

/** A Yup schema, a plain object of Yup fields, or any Standard Schema. */
export type Schema = YupLike | ZodLike | StandardLike | YupFields

/* eslint-disable @typescript-eslint/no-explicit-any --
   Written as Zod's own `output` and `input` are, so that in a generic function each is assignable
   to Zod's. The `any` is only a pattern. */

/**
 * The type that a schema of any library gives: a field with a default is not optional.
 *
 * @example
 * function store<S extends Schema>(schema: S, save: (item: Parsed<S>) => void) {}
 */
export type Parsed<S> = S extends { _zod: { output: any } }
  ? S['_zod']['output']
  : S extends YupLike
    ? S['__outputType']
    : S extends StandardLike
      ? NonNullable<S['~standard']['types']>['output']
      : Optionalize<{ [Key in keyof S]: S[Key] extends YupLike ? S[Key]['__outputType'] : unknown }>

/**
 * The type that a schema of any library takes: a field with a default is optional.
 *
 * @example
 * function fixture<S extends Schema>(schema: S, value: Accepted<S>) {}
 */
export type Accepted<S> = S extends { _zod: { input: any } }
  ? S['_zod']['input']
  : S extends YupLike
    ? Defaulted<
        S['__outputType'],
        S extends { readonly __default: infer Default } ? Default : undefined
      >
    : S extends StandardLike
      ? NonNullable<S['~standard']['types']>[S extends JoiLike ? 'output' : 'input']
      : Optionalize<{ [Key in keyof S]: Accepted<S[Key]> }>

/* eslint-enable @typescript-eslint/no-explicit-any */

/**
 * What a client sends as a body. Unlike a field, a body is not built from its fields' defaults.
 *
 * @example
 * type NewUser = AcceptedBody<typeof User>
 */
export type AcceptedBody<S> = undefined extends Parsed<S> ? Accepted<S> : Present<Accepted<S>>

/** What code gives as a reply's body. Most schemas have no default, and so need no second type. */
export type Written<S> = Present<
  S extends YupLike & { readonly __default: infer Default }
    ? Leaves<Default> extends undefined
      ? S['__outputType']
      : Defaulted<S['__outputType'], Default>
    : Accepted<S>
>

/**
 * All that a reply may give for a type: read-only arrays, since a body is never changed; for a
 * string, what writes itself as one; and a `Map` for a record. It indexes its branches so that, in
 * a generic function, the compiler checks against the constraint of `Value`.
 */
export type Writable<Value> = (Value extends string
  ? { is: Value | WrittenAsText<Value> }
  : Value extends number | boolean | null | undefined | Date | Blob
    ? { is: Value }
    : unknown extends Value
      ? { is: Value }
      : {
          is:
            | { readonly [Key in keyof Value]: Writable<Value[Key]> }
            | ({} extends Value
                ? ReadonlyMap<keyof Value & string, Writable<Value[keyof Value]>>
                : never)
        })['is']

// `decimal()` marks its text, which may also be given as a number.
type WrittenAsText<Text> = string extends Text
  ? | bigint
    | { toJSON(): string }
    | ('__decimal' extends keyof Text ? number | { _bsontype: 'Decimal128' } : never)
  : never

type Leaves<Default> = 0 extends 1 & Default
  ? unknown
  : Default extends Leaf | null | undefined
    ? Default
    : Leaves<Default[keyof Default]>

type Leaf = readonly unknown[] | Date | Blob | string | number | boolean

export type Present<Value> = Unnamed<Value extends undefined ? never : Value>

// Yup's types keep no input type, but `__default` mirrors the defaults of nested objects.
type Defaulted<Value, Default> = [Default] extends [undefined]
  ? Value
  : [Default] extends [null]
    ? Value | undefined
    : Value extends null | undefined
      ? Value
      : Value extends Leaf
        ? Value | undefined
        : OrAbsent<
            Default[keyof Default] extends undefined ? Value : DefaultedFields<Value, Default>
          >

type DefaultedFields<Value, Default> = Optionalize<{
  [Key in keyof Value]: Defaulted<Value[Key], Key extends keyof Default ? Default[Key] : undefined>
}>

type OrAbsent<Fields> = {} extends Fields ? Fields | undefined : Fields

type Optionalize<Fields> = Flat<
  { -readonly [Key in keyof Fields]?: Fields[Key] } & {
    -readonly [Key in keyof Fields as undefined extends Fields[Key] ? never : Key]: Fields[Key]
  }
>

/** One object in place of an intersection, so that hovers stay readable. */
export type Flat<Fields> = { [Key in keyof Fields]: Fields[Key] } & {}

/**
 * Keeps an alias's name off the type that it defines. A user's emitted declarations, which could not
 * import the name, then spell the type out. An object type gets the name back where it is imported.
 */
export type Unnamed<Type> = Type
