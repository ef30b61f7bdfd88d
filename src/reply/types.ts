import type { InputProblem, Problem, ProblemMembers } from './problem.js'

/** A header's value. A `Date` is an HTTP date where the standard asks for one, else ISO 8601. */
export type HeaderValue = string | number | boolean | Date | readonly string[] | undefined

export interface HeaderValues {
  readonly [name: string]: HeaderValue
}

/**
 * A cookie with its attributes. `path` is `/` unless given.
 *
 * @example
 * reply.ok(user, { cookies: { session: { value: id, httpOnly: true, maxAge: 3600 } } })
 */
interface Cookie {
  value: string
  /** In seconds. 0 removes the cookie. */
  maxAge?: number
  expires?: Date
  domain?: string
  path?: string
  httpOnly?: boolean
  secure?: boolean
  partitioned?: boolean
  priority?: 'low' | 'medium' | 'high'
  sameSite?: 'lax' | 'strict' | 'none'
}

/** What any reply may carry besides its body. */
export interface ReplyOptions<Fields = HeaderValues> {
  headers?: Fields
  cookies?: { readonly [name: string]: string | Cookie }
}

/** The options of a reply whose body is a problem. */
export interface ProblemOptions<Fields = HeaderValues> extends ReplyOptions<Fields> {
  problem?: ProblemMembers
}

/** In a reply's type, stands for a body that is not JSON: `Reply.Ok<Media<'text/csv'>>`. */
export interface Media<Type extends string = string> {
  readonly '~media': Type
}

/** In a reply's type, stands for a stream of server-sent events: `Reply.Ok<Events<Tick>>`. */
export interface Events<Data = unknown> {
  readonly '~events': Data
}

/**
 * An answer to a request, as a plain immutable value. Build one with `reply`.
 *
 * @example
 * const getUser: Route<Reply.Ok<User> | Reply.NotFound> = route.get('/me').handler(findUser)
 */
export interface Reply<Status extends number = number, Body = unknown, Fields = unknown> {
  readonly '~reply': true
  readonly status: Status
  readonly body: Body
  readonly headers: Fields
  /** The same reply with more headers or cookies. */
  with(options: ReplyOptions): this
}

// eslint-disable-next-line @typescript-eslint/no-namespace -- types only, for `Reply.Ok<User>`
export declare namespace Reply {
  type Ok<Body = unknown> = Reply<200, Body>
  type Created<Body = unknown> = Reply<201, Body>
  type Accepted<Body = unknown> = Reply<202, Body>
  type NoContent = Reply<204, undefined>
  type Redirect<Status extends 301 | 302 | 303 | 307 | 308 = 302> = Reply<Status, undefined>
  type NotModified = Reply<304, undefined>
  /** What an input step answers with. It is one kind of `Reply.BadRequest`. */
  type Invalid = Reply<400, InputProblem>
  type BadRequest<Body = Problem> = Reply<400, Body>
  type Unauthorized<Body = Problem> = Reply<401, Body>
  type PaymentRequired<Body = Problem> = Reply<402, Body>
  type Forbidden<Body = Problem> = Reply<403, Body>
  type NotFound<Body = Problem> = Reply<404, Body>
  type MethodNotAllowed<Body = Problem> = Reply<405, Body>
  type NotAcceptable<Body = Problem> = Reply<406, Body>
  type RequestTimeout<Body = Problem> = Reply<408, Body>
  type Conflict<Body = Problem> = Reply<409, Body>
  type Gone<Body = Problem> = Reply<410, Body>
  type PreconditionFailed<Body = Problem> = Reply<412, Body>
  type ContentTooLarge<Body = Problem> = Reply<413, Body>
  type UnsupportedMediaType<Body = Problem> = Reply<415, Body>
  type UnprocessableContent<Body = Problem> = Reply<422, Body>
  type PreconditionRequired<Body = Problem> = Reply<428, Body>
  type TooManyRequests<Body = Problem> = Reply<429, Body>
  type InternalServerError<Body = Problem> = Reply<500, Body>
  type NotImplemented<Body = Problem> = Reply<501, Body>
  type BadGateway<Body = Problem> = Reply<502, Body>
  type ServiceUnavailable<Body = Problem> = Reply<503, Body>
  type GatewayTimeout<Body = Problem> = Reply<504, Body>
}

/**
 * As a constraint, accepts any value and keeps its literal types without `as const`. TypeScript
 * does so where a literal of the same kind is expected, and a plain `string` would swallow `''`.
 */
export type Literal =
  | ''
  | 0
  | (string & {})
  | (number & {})
  | boolean
  | null
  | undefined
  | void
  | {}
  | []
  | Literal[]
  | { readonly [key: string]: Literal }

/** Stops a type from being inferred from where the result is used. Unlike `NoInfer`, it vanishes. */
export type AsGiven<Value> = [Value][Value extends unknown ? 0 : never]
