import type { BodyOf, MediaBody, RepliesOf, StatusOf, WireReply } from '../route/wire-types.js'
import type { Mounted } from './tables.js'

/**
 * A reply, as a client gets it. Check `ok` or `status` to narrow `body`.
 *
 * @example
 * if (res.ok) console.log(res.body.name, res.headers.get('etag'))
 */
export interface Result<Status, Body> {
  /** Whether the status is a 2xx. Every call gives it, and a result made by hand need not. */
  readonly ok?: boolean
  readonly status: Status
  readonly body: Body
  readonly headers: Headers
}

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9
type ToNumber<Digits> = Digits extends `${infer Status extends number}` ? Status : never

// `number` would stop `status === 200` from narrowing. A browser gives 0 for a redirect it hides.
type AnyStatus = 0 | ToNumber<`${2 | 3 | 4 | 5}${Digit}${Digit}`>

/** A reply whose status the route does not declare, such as a proxy's 502. */
export interface Undeclared<Declared, Body = unknown> extends Result<
  Exclude<AnyStatus, Declared>,
  Body
> {}

/** What a call's `as` may be, and the `Fixed` of each. */
export interface Forms {
  bytes: Uint8Array
  stream: ReadableStream<Uint8Array>
  json: 'json'
}

/**
 * What a call to a route resolves to. `Fixed` is the body of every reply; or `unknown`, if each is
 * read by its media type; or `'json'`, if each is parsed whatever its type.
 */
export type Results<Route extends Mounted, Fixed> = Route extends unknown
  ? AllOf<RepliesOf<Route['route'], Route['shared']>, Route['shared'], Fixed>
  : never

type AllOf<Replies, Shared, Fixed> =
  | (Replies extends unknown ? Declared<Replies, Shared, Fixed> : never)
  | Others<Replies extends unknown ? Known<Replies, Shared> : never, Fixed>

// The next three are aliases of their own, so that the compiler works each out once for all the
// routes that have the same reply, or the same statuses.
type Declared<Reply, Shared, Fixed> = Reply extends WireReply
  ? Result<
      number extends Reply['status'] ? AnyStatus : StatusOf<Reply, Shared>,
      unknown extends Fixed
        ? '~type' extends keyof Reply
          ? Labelled<Lowercase<Reply['~type'] & string>, BodyOf<Reply, Shared>>
          : BodyOf<Reply, Shared>
        : Fixed extends 'json'
          ? Parsed<Reply, Shared>
          : Fixed
    > &
      Ok<number extends Reply['status'] ? boolean : IsSuccess<Reply['status']>>
  : never

type Known<Reply, Shared> = Reply extends WireReply
  ? number extends Reply['status']
    ? never
    : StatusOf<Reply, Shared>
  : never

// Beside a declared success, the `unknown` body of an undeclared 2xx would swallow that one's type.
type Others<Statuses, Fixed> = [Statuses] extends [unknown]
  ? Undeclared<Statuses, Fixed extends 'json' ? unknown : Fixed> &
      Ok<true extends IsSuccess<Statuses> ? false : boolean>
  : never

type IsSuccess<Status> = Status extends unknown
  ? `${Status & number}` extends `2${string}`
    ? true
    : false
  : never

// As a conditional type it has no name, which a user's emitted declarations could not import.
type Ok<Value> = [Value] extends [unknown] ? { readonly ok: Value } : never

/** JSON that `.returns` gave another media type is read as any other body of that type. */
type Labelled<
  Type extends string,
  Value,
> = Type extends `${'application/' | `${string}+`}json${'' | `;${string}`}`
  ? Value
  : MediaBody<Type>

type Parsed<Reply extends WireReply, Shared> = '~media' extends keyof Reply['body']
  ? unknown
  : BodyOf<Reply, Shared>

export type AnyResult = Result<number, unknown>

/** The bodies of the results that may be a success. */
export type SuccessOf<Results> = Results extends AnyResult
  ? true extends Results['ok']
    ? Results['body']
    : never
  : never
