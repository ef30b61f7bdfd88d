import type { ServerResponse } from 'node:http'
import type { DataOf, ServerEvent } from '../reply/media/event.js'
import type { Problem } from '../reply/problem.js'
import type { IsError } from '../reply/statuses.js'
import type { Events, Media, Reply } from '../reply/types.js'
import type { Accepted, Parsed, Present, Written } from '../schema/types.js'

/** What the types of a builder read from one call of `.returns`. */
export interface Declaration {
  readonly status: number
  readonly body: unknown
  readonly options: unknown
  readonly sent: unknown
  readonly given: unknown
  readonly bare: unknown
}

// Members, not aliases: the compiler works each one out when it is first read, and only once.
/** In a builder's type, one call of `.returns`. */
export interface Returns<Status extends number = number, Body = unknown, Options = unknown> {
  readonly status: Status
  readonly body: Body
  readonly options: Options
  /** The reply that goes on the wire. */
  readonly sent: Reply<
    Status,
    SentBody<Status, Body>,
    'headers' extends keyof Options ? Parsed<Options['headers']> : unknown
  >
  /** The reply that code may give for it. */
  readonly given: Reply<Status, GivenBody<Status, Body>, GivenHeaders<Options>>
  /** What a handler may return in place of that reply, if this is the first declared success. */
  readonly bare: {} extends GivenHeaders<Options> ? BareBody<Body> : never
}

type SentBody<Status extends number, Body> = Body extends undefined
  ? NoBody<Status>
  : Body extends Media
    ? Body
    : Body extends Events<infer Data>
      ? Events<Parsed<Data>>
      : Present<Parsed<Body>>

type NoBody<Status extends number> = IsError<Status> extends true ? Problem : undefined

type GivenHeaders<Options> = 'headers' extends keyof Options
  ? Accepted<Options['headers']>
  : unknown

type GivenBody<Status extends number, Body> = Body extends undefined
  ? NoBody<Status>
  : Body extends Media<infer Type>
    ? Media<Within<Type> | Unstated>
    : Body extends Events<infer Data>
      ? Events<Frozen<Accepted<Data>>>
      : Frozen<Written<Body>>

/** The media type of a reply that takes its type from its declaration or its file name. */
type Unstated = '*/*'

type Within<Type extends string> = Type extends '*/*'
  ? string
  : Type extends `${infer Group}/*`
    ? `${Group}/${string}`
    : Type | `${Type};${string}`

type BareBody<Body> = Body extends undefined
  ? void
  : Body extends Media
    ? string | Uint8Array | Blob | AsyncIterable<string | Uint8Array>
    : Body extends Events<infer Data>
      ? AsyncIterable<Frozen<Accepted<Data>> | ServerEvent<Frozen<Accepted<Data>>>>
      : Frozen<Written<Body>>

/** Lets a read-only array through: a reply's body is never changed. */
type Frozen<Value> = Value extends Opaque
  ? Value
  : { readonly [Key in keyof Value]: Frozen<Value[Key]> }

type Opaque = string | number | boolean | null | undefined | Date | Blob

/** The replies of code that declares none. */
export type Inferred<Result> = unknown extends Result
  ? Reply<200, unknown>
  : Result extends Reply
    ? Result
    : Result extends ServerResponse
      ? never
      : Result extends void
        ? Reply<204, undefined>
        : Reply<200, Result>

/**
 * `unknown` if `Result` keeps to its declarations, or else a sentence that names the mistake. It
 * looks only where assignability is not enough: under `exact`, or if a reply could pass for `Bare`.
 */
export type Conforms<Result, Declared extends Declaration, First extends Declaration, Bare> =
  | IsExact<Declared['options']>
  | (Reply<never, never, never> extends Bare ? true : never) extends never
  ? unknown
  : [Declared] extends [never]
    ? unknown
    : NoInfer<0 extends 1 & Result ? unknown : Verdict<Mistakes<Awaited<Result>, Declared, First>>>

type IsExact<Options> = Options extends { exact: true } ? true : never

export type Verdict<Sentences> = [Sentences] extends [never] ? unknown : Sentences

type Mistakes<Result, Declared extends Declaration, First> = Result extends Reply
  ? Result extends Declared['given']
    ? Inexact<Result['body'], Extract<Declared, { status: Result['status'] }>>
    : `The ${Result['status']} reply does not match any .returns()`
  : Result extends ServerResponse
    ? never
    : Inexact<Result, First>

type Inexact<Value, Declared> = Declared extends { body: infer Body; options: { exact: true } }
  ? `The reply has a field that its schema does not declare: ${Body extends Events<infer Data>
      ? Value extends Events<infer Item> | AsyncIterable<infer Item>
        ? Extra<DataOf<Item>, Accepted<Data>, []>
        : never
      : Body extends Media
        ? never
        : Extra<Value, Accepted<Body>, []>}`
  : never

type KeysOf<Shape> = Shape extends unknown ? keyof Shape : never
type At<Shape, Key> = Shape extends unknown ? Shape[Key & keyof Shape] : never

/** The paths of the fields that `Value` has and `Shape` lacks. Methods are not fields. */
type Extra<Value, Shape, Depth extends 0[]> = Depth['length'] extends 12
  ? never
  : unknown extends Value | Shape
    ? never
    : Value extends Opaque
      ? never
      : Value extends readonly (infer Item)[]
        ? Extra<Item, At<Extract<Shape, readonly unknown[]>, number>, [...Depth, 0]>
        : ExtraFields<Value, Exclude<Shape, Opaque>, [...Depth, 0]>

type ExtraFields<Value, Shape, Depth extends 0[]> = [KeysOf<Shape>] extends [never]
  ? never
  : {
      [Key in keyof Value & (string | number)]: Value[Key] extends
        ((...args: never) => unknown) | undefined
        ? never
        : Key extends KeysOf<Shape>
          ? `${Key}.${Extra<Value[Key], At<Shape, Key>, Depth> & string}`
          : `${Key}`
    }[keyof Value & (string | number)]
