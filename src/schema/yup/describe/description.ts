/** What yupera knows of a Yup schema. `describe.ts` makes one; everything else works from it. */
export type Description = ValueDescription | LazyDescription | RefDescription | OpaqueDescription

export type ValueDescription =
  | ScalarDescription
  | MixedDescription
  | ObjectDescription
  | ArrayDescription
  | TupleDescription
  | RecordDescription
  | VariantDescription
  | UnionDescription

export type Describe = (schema: object) => Description

/** What sets one kind of description apart from the others. */
export type Content<Kind = ValueDescription> = Kind extends unknown
  ? Omit<Kind, keyof Common>
  : never

export interface ScalarDescription extends Common {
  /** A `day` and a `decimal` are strings of a fixed form. */
  readonly kind: 'string' | 'number' | 'boolean' | 'date' | 'day' | 'decimal'
}

/** `mixed()`, or a subclass such as `file()`. */
export interface MixedDescription extends Common {
  readonly kind: 'mixed'
  /** Yup's name for the type: `mixed`, `file`. */
  readonly type: string
  readonly isType: (value: unknown) => boolean
}

export interface ObjectDescription extends Common {
  readonly kind: 'object'
  /** In the order of their declaration. */
  readonly fields: readonly Field[]
  /** Whether it declares no field and refuses or strips none, so that all content is kept. */
  readonly keepsContent: boolean
  /** Whether it was given a list of fields, if only an empty one, as by `pick([])`. */
  readonly shaped: boolean
  /** Whether an absent value is built from `{}`: it has no `optional()` and no `default()`. */
  readonly builtWhenAbsent: boolean
}

export interface Field {
  readonly key: string
  readonly description: Description
}

export interface ArrayDescription extends Common {
  readonly kind: 'array'
  readonly item: Description | undefined
}

export interface TupleDescription extends Common {
  readonly kind: 'tuple'
  readonly items: readonly Description[]
}

export interface RecordDescription extends Common {
  readonly kind: 'record'
  readonly values: Description
  /** Each key must pass it as it is, with no conversion. */
  readonly keys: Description | undefined
}

export interface VariantDescription extends Common {
  readonly kind: 'variant'
  /** The field whose value, the tag, tells the members apart. */
  readonly key: string
  /** Objects or variants. Presence and `null` are the variant's own matter, never a member's. */
  readonly members: readonly Description[]
  /** For each tag, its member and that member's schema for `key`. */
  readonly tags: ReadonlyMap<unknown, { readonly member: Description; readonly field: Description }>
  readonly wrongTag: Wording
}

export interface UnionDescription extends Common {
  readonly kind: 'union'
  /** In order. Presence and `null` are the union's own matter, never a member's. */
  readonly members: readonly Description[]
}

export interface LazyDescription extends Annotated {
  readonly kind: 'lazy'
  /** Calls the user's function, which may throw. */
  readonly resolve: (scope: Scope) => Description
  /** Set if the function takes no argument. Calls it, and leaves the result's conditions open. */
  readonly constant: (() => Description) | undefined
}

/** A field that is `ref('other')`: a copy of another value. */
interface RefDescription {
  readonly kind: 'ref'
  readonly reference: Reference
}

/** A schema whose internals are not recognised. Only its public methods may be used. */
export interface OpaqueDescription extends Annotated {
  readonly kind: 'opaque'
  /** The siblings that its conditions read. */
  readonly needs: readonly string[]
  /** Its shape as far as the public methods show it, with one custom rule that calls Yup. */
  readonly resolve: (scope: Scope) => Description
}

interface Annotated {
  /** The Yup schema itself. */
  readonly schema: object
  readonly label: string | undefined
  readonly meta: Readonly<Record<string, unknown>> | undefined
}

interface Common extends Annotated {
  readonly nullable: boolean
  /** Whether `undefined` passes, once any default has been applied. */
  readonly optional: boolean
  readonly default: Default | undefined
  readonly strict: boolean
  readonly strip: boolean
  readonly oneOf: Choices | undefined
  readonly notOneOf: Choices | undefined
  /** Yup's tests, in order. They run once type, presence and choices have passed. */
  readonly rules: readonly Rule[]
  /** In order, without the conversion that each Yup type starts with. */
  readonly transforms: readonly Transform[]
  /** Whether its default or a transform asks for Yup's options, and so may read a sibling. */
  readonly readsParent: boolean
  /** Set by `when()`. Everything else here then describes the schema before its conditions. */
  readonly conditions: Conditions | undefined
  readonly typeError: Wording
  readonly whenNull: Wording
  readonly whenAbsent: Wording
  /** What Yup hands to every message function as `spec`. */
  readonly spec: { readonly default?: unknown }
  /** Its default and the user's functions: all that may hold a state or a value of its own. */
  readonly ownParts?: () => unknown[]
  /**
   * Marks to compare by identity. Every copy of a schema keeps its `family`, but for `concat()`.
   * An object keeps its `branch` through `shape()` and `partial()`, but not `pick()` or `omit()`.
   */
  readonly lineage?: { readonly family: unknown; readonly branch: unknown }
}

export interface Default {
  /** Whether the user gave a function, which must be called only for a request. */
  readonly computed: boolean
  /** Returns a fresh copy each time. */
  readonly get: (scope?: Scope) => unknown
}

/** A scope is what a reference can see: the value, its parent, and the request's context. */
export interface Scope {
  readonly value?: unknown
  readonly parent?: unknown
  readonly context?: unknown
}

export interface Reference {
  /** As written: `password`, `range.start`, `$user`. */
  readonly key: string
  readonly target: 'sibling' | 'context' | 'self'
  /** The first key of its path. */
  readonly head: string
  /** Whether the user's `map` function makes the value. */
  readonly mapped: boolean
  readonly get: (scope: Scope) => unknown
}

export interface Conditions {
  readonly references: readonly Reference[]
  /** Calls the user's functions, which may throw. The result has no conditions of its own. */
  readonly resolve: (scope: Scope) => Description
}

/** How a failure is reported. */
export interface Wording {
  /** Yup's name for the test. */
  readonly code: string
  /** A template or a function. For a wrong type, `undefined` unless the user wrote one. */
  readonly message: unknown
  readonly params?: Readonly<Record<string, unknown>> | undefined
}

export interface Choices extends Wording {
  readonly values: readonly unknown[]
  readonly references: readonly Reference[]
  /** Set by `literal()`: there is one value. */
  readonly literal?: boolean
}

export type Rule = Wording & RuleFacts

export type RuleFacts =
  /** On a number or date (in milliseconds), on the length of a string or array, or on a record's keys. */
  | { readonly kind: 'bound'; readonly bound: Bound; readonly limit: number }
  | {
      readonly kind: 'pattern'
      readonly regex: RegExp
      /** Set when the pattern is Yup's own. */
      readonly format: Format | undefined
      /** Whether `''` passes, by `excludeEmptyString` or by the pattern itself. */
      readonly allowsEmpty: boolean
    }
  /** `exact()` or `noUnknown()`. */
  | { readonly kind: 'closed' }
  | { readonly kind: 'integer' }
  /** The other built-in tests. `params` holds `value`, `allowOffset`, `precision`, `scale`, `min` or `max`. */
  | { readonly kind: Predicate; readonly holds: (value: never) => boolean }
  /** Only Yup can run these: a user's test, or a bound by a reference. `isAsync` is by keyword. */
  | {
      readonly kind: 'custom' | 'referenceBound'
      readonly run: RunTest
      readonly isAsync?: boolean
    }

export type Bound = 'min' | 'max' | 'length' | 'moreThan' | 'lessThan'
export type Format = 'email' | 'url' | 'uuid' | 'datetime'
export type Predicate =
  | 'nonEmpty'
  | 'trimmed'
  | 'lowercase'
  | 'uppercase'
  | 'isTrue'
  | 'isFalse'
  | 'datetimeOffset'
  | 'datetimePrecision'
  /** `min` or `max` of a day or decimal. */
  | 'textBound'
  | 'scale'
  /** The user's `check` in `mixed({ type: 'string', check })`. */
  | 'typeCheck'

/** Calls back once, at once or later: `done` with Yup's error or nothing, or `threw`. */
export type RunTest = (
  options: TestOptions,
  done: (error: TestError | null) => void,
  threw: (error: unknown) => void,
) => void

/** The options that Yup gives to a user's function, which may pass them on to another schema. */
export interface CastOptions extends Scope {
  readonly originalValue: unknown
  /** In Yup's notation: `items[0].qty`. */
  readonly path: string
  readonly key: string | undefined
  /** The index in the nearest array around the value. */
  readonly index: number | undefined
}

export interface TestOptions extends CastOptions {
  /** The enclosing objects, nearest first, as they were sent. */
  readonly from: readonly { readonly schema: object; readonly value: unknown }[]
  /** Yup tests what is inside an object or array strictly, as it has been converted by then. */
  readonly strict: true | undefined
  readonly abortEarly: false
  readonly disableStackTrace: true
}

/** The part of Yup's `ValidationError` that becomes issues. */
export interface TestError {
  readonly path?: string | undefined
  readonly type?: string | undefined
  readonly errors: readonly unknown[]
  readonly inner: readonly TestError[]
}

export interface Transform {
  /** `keys` is `camelCase()` and its kin; `round` includes `truncate()`. */
  readonly kind:
    | 'trim'
    | 'lowercase'
    | 'uppercase'
    | 'round'
    | 'ensure'
    | 'compact'
    | 'json'
    | 'from'
    | 'keys'
    | 'custom'
  readonly apply: (value: unknown, original?: unknown, scope?: Scope) => unknown
}
