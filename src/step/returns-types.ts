import type { ServerResponse } from 'node:http'
import type { DataOf, ServerEvent } from '../reply/event.js'
import type { Problem } from '../reply/problem.js'
import type { IsError } from '../reply/statuses.js'
import type { Events, Media, Reply } from '../reply/types.js'
import type { Accepted, Parsed } from '../schema/types.js'

/** In a builder's type, one call of `.returns`. */
export interface Returns<Status extends number = number, Body = unknown, Options = unknown> {
  readonly status: Status
  readonly body: Body
  readonly options: Options
}

/** The replies that declarations put on the wire. */
export type Sent<Declared> =
  Declared extends Returns<infer Status, infer Body, infer Options>
    ? Reply<
        Status,
        SentBody<Status, Body>,
        Options extends { headers: infer Fields } ? Parsed<Fields> : unknown
      >
    : never

type SentBody<Status extends number, Body> = Body extends undefined
  ? NoBody<Status>
  : Body extends Media
    ? Body
    : Body extends Events<infer Data>
      ? Events<Parsed<Data>>
      : Parsed<Body>

type NoBody<Status extends number> = IsError<Status> extends true ? Problem : undefined

/** The replies that code may give for those declarations. */
export type Given<Declared> =
  Declared extends Returns<infer Status, infer Body, infer Options>
    ? Reply<Status, GivenBody<Status, Body>, GivenHeaders<Options>>
    : never

type GivenHeaders<Options> = Options extends { headers: infer Fields } ? Accepted<Fields> : unknown

type GivenBody<Status extends number, Body> = Body extends undefined
  ? NoBody<Status>
  : Body extends Media<infer Type>
    ? Media<Within<Type> | Unstated>
    : Body extends Events<infer Data>
      ? Events<Frozen<Accepted<Data>>>
      : Frozen<Accepted<Body>>

/** The media type of a reply that takes its type from its declaration or its file name. */
type Unstated = '*/*'

type Within<Type extends string> = Type extends '*/*'
  ? string
  : Type extends `${infer Group}/*`
    ? `${Group}/${string}`
    : Type | `${Type};${string}`

/** What a handler may return in place of a reply, for the first declared success. */
export type Bare<Declared> =
  Declared extends Returns<number, infer Body, infer Options>
    ? {} extends GivenHeaders<Options>
      ? BareBody<Body>
      : never
    : never

type BareBody<Body> = Body extends undefined
  ? void
  : Body extends Media
    ? string | Uint8Array | Blob | AsyncIterable<string | Uint8Array>
    : Body extends Events<infer Data>
      ? AsyncIterable<Frozen<Accepted<Data>> | ServerEvent<Frozen<Accepted<Data>>>>
      : Frozen<Accepted<Body>>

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

/** `unknown` if `Result` keeps to its declarations, or else a sentence that names the mistake. */
export type Conforms<Result, Declared, First> = [Declared] extends [never]
  ? unknown
  : 0 extends 1 & Result
    ? unknown
    : Verdict<Mistakes<Result, Declared, First>>

export type Verdict<Sentences> = [Sentences] extends [never] ? unknown : Sentences

type Mistakes<Result, Declared, First> =
  Result extends Reply<infer Status, infer Body>
    ? Result extends Given<Declared>
      ? Inexact<Body, Extract<Declared, { status: Status }>>
      : `The ${Status} reply does not match any .returns()`
    : Result extends ServerResponse
      ? never
      : Inexact<Result, First>

type Inexact<Value, Declared> =
  Declared extends Returns<number, infer Body, { exact: true }>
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
