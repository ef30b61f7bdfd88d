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

/** Joi gives `any` as its input type, which would let every wrong reply compile. */
interface JoiLike {
  readonly $_terms: unknown
}

/** A plain object of Yup fields, which stands for `object(fields)`. */
interface YupFields {
  readonly [key: string]: YupLike | { readonly __isYupRef: boolean }
}

/** A Yup schema, a plain object of Yup fields, or any Standard Schema. */
export type Schema = YupLike | StandardLike | YupFields

/** The type that a schema gives: a field with a default is not optional. */
export type Parsed<S> = S extends YupLike
  ? S['__outputType']
  : S extends StandardLike
    ? NonNullable<S['~standard']['types']>['output']
    : Optionalize<{ [Key in keyof S]: S[Key] extends YupLike ? S[Key]['__outputType'] : unknown }>

/** The type that a schema takes: a field with a default is optional. */
export type Accepted<S> = S extends YupLike
  ? Defaulted<
      S['__outputType'],
      S extends { readonly __default: infer Default } ? Default : undefined
    >
  : S extends StandardLike
    ? NonNullable<S['~standard']['types']>[S extends JoiLike ? 'output' : 'input']
    : Optionalize<{ [Key in keyof S]: Accepted<S[Key]> }>

/** What a client sends as a body. Unlike a field, a body is not built from its fields' defaults. */
export type AcceptedBody<S> = undefined extends Parsed<S> ? Accepted<S> : Present<Accepted<S>>

/** What code gives as a reply's body. Most schemas have no default, and so need no second type. */
export type Written<S> = Present<
  S extends YupLike & { readonly __default: infer Default }
    ? Leaves<Default> extends undefined
      ? S['__outputType']
      : Defaulted<S['__outputType'], Default>
    : Accepted<S>
>

type Leaves<Default> = 0 extends 1 & Default
  ? unknown
  : Default extends Leaf | null | undefined
    ? Default
    : Leaves<Default[keyof Default]>

type Leaf = readonly unknown[] | Date | Blob | string | number | boolean

export type Present<Value> = Value extends undefined ? never : Value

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
