import type { BodyOf, Parts, RepliesOf, StatusOf } from '../route/wire-types.js'
import type { RouteGroup } from '../router/types.js'
import type { At, PathsFor, Placed, Tables } from './tables.js'

type Text = string | number | boolean | Date
type FieldValue = Text | readonly Text[]

/** Headers or cookies by name. One that is `undefined` is not sent. */
export interface TextFields {
  readonly [name: string]: FieldValue | undefined
}

type Supplier<Fields> = Fields | (() => Fields | PromiseLike<Fields>)

/** What is passed on to `fetch`. A call's own value wins over the client's. */
export interface FetchOptions {
  credentials?: 'omit' | 'same-origin' | 'include'
  redirect?: 'follow' | 'manual' | 'error'
  cache?: 'default' | 'no-store' | 'reload' | 'no-cache' | 'force-cache' | 'only-if-cached'
  keepalive?: boolean
}

/** What every request of a client carries. `headers` must hold the names in `Supplied`. */
export type SharedOptions<Supplied extends string> = {
  /** Not for browsers, which send their own. */
  cookies?: Supplier<TextFields>
} & ([Supplied] extends [never]
  ? { headers?: Supplier<TextFields> }
  : { headers: Supplier<TextFields & { readonly [Name in Supplied]: FieldValue }> })

/**
 * The options of `createClient`.
 *
 * @example
 * { baseUrl: 'https://api.example.com', headers: async () => ({ authorization: await token() }) }
 */
export type ClientOptions<Supplied extends string = never> = SharedOptions<Supplied> &
  FetchOptions & {
    /** Where the router is mounted. In a browser it may be a path, or left out. */
    baseUrl?: string | URL
    /** Used in place of the global `fetch`. */
    fetch?: (url: string, init: RequestInit) => Promise<Response>
  }

/** What any call may say, whatever its route. */
export interface CallOptions<Form = undefined> extends FetchOptions {
  headers?: TextFields | undefined
  cookies?: TextFields | undefined
  /** Aborts the request, and the reading of its reply. */
  signal?: AbortSignal | undefined
  /** Gives the body of any reply as its exact bytes, whole or as they arrive. */
  as?: Form
}

interface Forms {
  bytes: Uint8Array
  stream: ReadableStream<Uint8Array>
}

/**
 * A reply, as a client gets it. Check `status` to narrow `body`.
 *
 * @example
 * if (res.status === 200) console.log(res.body.name, res.headers.get('etag'))
 */
export interface Result<Status, Body> {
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

type Declared<Replies, Errors, Fixed> = Replies extends { status: number; body: unknown }
  ? Result<
      number extends Replies['status'] ? AnyStatus : StatusOf<Replies, Errors>,
      unknown extends Fixed ? BodyOf<Replies, Errors> : Fixed
    >
  : never

type Statuses<Replies, Errors> = Replies extends { status: number; body: unknown }
  ? number extends Replies['status']
    ? never
    : StatusOf<Replies, Errors>
  : never

// With `infer`, routes of the same statuses share one `Undeclared`, which has 400 to go through.
type Results<Route extends Placed, Fixed> = Route extends unknown
  ? | Declared<RepliesOf<Route['route']>, Route['errors'], Fixed>
    | (Statuses<RepliesOf<Route['route']>, Route['errors']> extends infer Known
        ? Undeclared<Known, Fixed>
        : never)
  : never

type Options<Route extends Placed, Supplied> = Route extends unknown
  ? Parts<Route['route']['~input'], Route['path'], Supplied, 'cookies'>
  : never

type Arguments<Own, Form> = {} extends Own
  ? [options?: Own & CallOptions<Form>]
  : [options: Own & CallOptions<Form>]

interface Holder<Methods extends string, Table> {
  readonly '~tables': Record<Methods, Table>
}

/**
 * One method of a client. It is exported for the declarations of a project that exports one.
 *
 * @example
 * export const { get, post } = createClient<typeof api>()
 */
export interface Call<Method extends string, Known, Paths extends string, Supplied, Fixed> {
  // At each call the compiler walks through all that a signature mentions, which for `Known` is
  // every route. So the table is inferred from `this`, and `Known` serves only where there is none.
  /**
   * Sends a request. It resolves for every status, and rejects if there is no reply.
   *
   * @example
   * await client.get('/users/:id', { params: { id: 7 }, query: { view: 'short' } })
   */
  <Path extends Paths, Form extends keyof Forms | undefined = undefined, Table = Known>(
    this: Holder<Method, Table> | {} | void,
    path: Path,
    ...options: Arguments<Options<At<Table, Path>, Supplied>, Form>
  ): Promise<Results<At<Table, Path>, Form extends keyof Forms ? Forms[Form] : Fixed>>
}

type CallOf<Api, Method extends keyof Tables<never>, Supplied extends string> = Call<
  Method,
  Tables<Api>[Method],
  string & PathsFor<Api, Method>,
  Lowercase<Supplied>,
  Method extends 'head' ? undefined : unknown
>

/**
 * Calls the routes of `Api`, by their paths as they were declared.
 *
 * @example
 * function loadUser(client: Client<typeof api>, id: number) {}
 */
export interface Client<Api extends RouteGroup, Supplied extends string = never> {
  readonly get: CallOf<Api, 'get', Supplied>
  readonly post: CallOf<Api, 'post', Supplied>
  readonly put: CallOf<Api, 'put', Supplied>
  readonly patch: CallOf<Api, 'patch', Supplied>
  readonly delete: CallOf<Api, 'delete', Supplied>
  readonly options: CallOf<Api, 'options', Supplied>
  /** Calls a GET route too. No reply to it has a body. */
  readonly head: CallOf<Api, 'head', Supplied>
  readonly '~tables': Tables<Api>
}
