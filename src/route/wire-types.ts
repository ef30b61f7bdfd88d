import type { InputProblem, Problem } from '../reply/problem.js'
import type { Events, Media } from '../reply/types.js'
import type { Flat } from '../schema/types.js'
import type { PathParams } from './path-types.js'

/** A route, as far as a client needs to know. */
export interface WireRoute {
  readonly methods: readonly unknown[]
  readonly path: string
  readonly '~replies': unknown
  readonly '~input': unknown
}

/**
 * What a client sends to a route: its `params`, `query`, `headers`, `cookies` and `body`, `form`
 * or `raw`. A field with a default is optional, and so is a part that requires nothing.
 *
 * @example
 * type NewUser = InputOf<typeof createUser>['body']
 */
export type InputOf<Route extends WireRoute> = Route extends unknown
  ? Flat<Parts<Route['~input'], Route['path'], never, never>>
  : never

/**
 * The replies of a route as a client reads them, each a `status` with its `body`.
 *
 * @example
 * type User = Extract<OutputOf<typeof getUser>, { status: 200 }>['body']
 */
export type OutputOf<Route extends WireRoute> = Route extends unknown
  ? Output<RepliesOf<Route, unknown>>
  : never

type Output<Replies> = Replies extends WireReply
  ? { status: Replies['status']; body: BodyOf<Replies, unknown> }
  : never

/**
 * The parts of a request. The headers in `Supplied`, and all cookies if `Jar` is `'cookies'`, come
 * from elsewhere.
 */
export type Parts<Input, Path extends string, Supplied, Jar> = PathPart<
  PathParams<Path>,
  Input extends { params: infer Declared } ? Declared : {}
> &
  (Input extends { query: infer Query } ? Part<'query', AsText<Query>> : unknown) &
  (Input extends { headers: infer Fields }
    ? Part<'headers', Lacking<AsText<Fields>, Supplied>>
    : unknown) &
  (Input extends { cookies: infer Fields }
    ? 'cookies' extends Jar
      ? { cookies?: Partial<AsText<Fields>> }
      : Part<'cookies', AsText<Fields>>
    : unknown) &
  Payload<Input>

type Part<Name extends string, Fields> = {} extends Fields
  ? { [Key in Name]?: Fields | undefined }
  : { [Key in Name]: Fields }

// The path says which parameters are required, whatever their schema says.
type PathPart<Params, Declared> = keyof Params extends never
  ? unknown
  : Part<
      'params',
      {
        [Key in keyof Params]: Key extends keyof Declared
          ? NonNullable<AsText<Declared[Key]>>
          : AsText<Params[Key]>
      }
    >

type Lacking<Fields, Supplied> = [Supplied] extends [never]
  ? Fields
  : Partial<Fields> & {
      [Key in keyof Fields as Lowercase<Key & string> extends Supplied ? never : Key]: Fields[Key]
    }

type Payload<Input> = Input extends { raw: unknown }
  ? keyof Input & ('body' | 'form') extends never
    ? { raw: RawContent }
    : (Parsable<Input> & { raw?: never }) | { raw: RawContent; body?: never; form?: never }
  : Parsable<Input>

type Parsable<Input> = Input extends { body: infer Body }
  ? (undefined extends Body ? { body?: AsJson<Body> } : { body: AsJson<Body> }) &
      TypePart<Input, 'application/json'>
  : Input extends { form: infer Form }
    ? (undefined extends Form ? { form?: AsJson<Form> } : { form: AsJson<Form> }) &
        TypePart<Input, 'multipart/form-data'>
    : unknown

// A client knows no route at run time, so a call must name a type unless the usual one will do.
type TypePart<Input, Usual> = 'type' extends keyof Input
  ? Usual extends Matching<Input['type']>
    ? { type?: Matching<Input['type']> | undefined }
    : { type: Matching<Input['type']> }
  : unknown

type Matching<Range> = Range extends `${infer Before}*${infer After}`
  ? `${Before}${string}${Matching<After>}`
  : Range

/**
 * A body that is sent as it is.
 *
 * @example
 * const save = (raw: RawContent) => client.put('/backup', { raw })
 */
export type RawContent =
  string | Uint8Array | ArrayBuffer | Blob | ReadableStream | AsyncIterable<Uint8Array>

type Scalar = string | number | boolean | null | undefined

type AsJson<Value> = Sendable<Value, never>

// Text has no way to say `null`.
type AsText<Value> = Sendable<Value, null>

// A date that came from the API as a string can go back as it is.
type Sendable<Value, Unsaid> = Value extends Scalar | Blob
  ? Exclude<Value, Unsaid>
  : Value extends Date
    ? Date | string
    : Value extends readonly unknown[]
      ? number extends Value['length']
        ? readonly Sendable<Value[number], Unsaid>[]
        : { readonly [Key in keyof Value]: Sendable<Value[Key], Unsaid> }
      : unknown extends Value
        ? Value
        : { [Key in keyof Value]: Sendable<Value[Key], Unsaid> }

/** What a route reads from a request. `Shared` has the `input` of its routers' steps, if any. */
export type SentTo<Route extends WireRoute, Shared> = 'input' extends keyof Shared
  ? Shared['input'] & Route['~input']
  : Route['~input']

/** A route's own replies, those of its routers' steps, and those that reading any body may give. */
export type RepliesOf<Route extends WireRoute, Shared> =
  | Route['~replies']
  | Shared['replies' & keyof Shared]
  | (keyof SentTo<Route, Shared> & ('body' | 'form' | 'raw') extends never ? never : Unreadable)

type Unreadable =
  { status: 400; body: Problem } | { status: 413; body: Problem } | { status: 415; body: Problem }

/** A reply, as far as a client needs to know. */
export interface WireReply {
  readonly status: number
  readonly body: unknown
}

export type StatusOf<Reply extends WireReply, Errors> = Errors extends {
  invalidStatus: infer Moved
}
  ? Reply['status'] extends 400
    ? Same<Reply['body'], InputProblem> extends true
      ? Moved
      : 400
    : Reply['status']
  : Reply['status']

export type BodyOf<Reply extends WireReply, Errors> =
  IsProblem<Reply['body']> extends true
    ? Errors extends { body: infer Formatted }
      ? Json<Formatted>
      : Reply['body']
    : Content<Reply['body']>

type IsProblem<Body> = string extends keyof Body
  ? Same<Body, Problem> | Same<Body, InputProblem> extends false
    ? false
    : true
  : false

// Assignability would take a user's own `{ type, title, status }` for a problem.
export type Same<One, Other> =
  (<Probe>() => Probe extends One ? 1 : 0) extends <Probe>() => Probe extends Other ? 1 : 0
    ? true
    : false

type Content<Body> = 0 extends 1 & Body
  ? unknown
  : Body extends Media
    ? MediaBody<Lowercase<Body['~media']>>
    : Body extends Events
      ? EventStream<Json<Body['~events']>>
      : Json<Body>

/** How a client reads a body of this media type, which is in lower case. */
export type MediaBody<Type extends string> = Type extends `${infer Bare};${string}`
  ? MediaBody<Bare>
  : 'application/json' extends Type
    ? unknown
    : Type extends '*/*' | 'application/*' | 'text/event-stream' | `${string}+json`
      ? unknown
      : Type extends `text/${string}`
        ? string
        : Blob

/** What is left of a value after `JSON.stringify` and `JSON.parse`. */
export type Json<Value> = Value extends Scalar
  ? Value
  : Value extends { toJSON(): infer Written }
    ? Json<Written>
    : Value extends readonly unknown[]
      ? number extends Value['length']
        ? JsonItem<Value[number]>[]
        : { -readonly [Key in keyof Value]: JsonItem<Value[Key]> }
      : unknown extends Value
        ? unknown
        : Value extends ReadonlyMap<unknown, unknown> | ReadonlySet<unknown> | RegExp
          ? {}
          : [Extract<Value[keyof Value], Unwritten>] extends [never]
            ? { [Key in keyof Value]: Json<Value[Key]> }
            : { [Key in keyof Value as WrittenKey<Key, Value[Key]>]: Json<Value[Key]> }

type JsonItem<Item> = Item extends undefined | Unwritten ? null : Json<Item>

type Unwritten = ((...args: never) => unknown) | symbol

type WrittenKey<Key, Value> = 0 extends 1 & Value
  ? Key
  : [NonNullable<Value>] extends [Unwritten]
    ? never
    : Key

/**
 * Server-sent events, to read once. Leaving the loop closes the connection.
 *
 * @example
 * for await (const tick of res.body) console.log(tick)
 */
export interface EventStream<Data> extends AsyncIterable<Data> {
  /** The same events, each with its name and the last id that was sent. */
  messages(): AsyncIterable<{ event: string; id: string | undefined; data: Data }>
  /** Closes the connection, and ends a loop that is reading it. */
  close(): Promise<void>
}
