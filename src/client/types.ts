import type { Parts, SentTo } from '../route/wire-types.js'
import type { Forms, Results } from './result-types.js'
import type { At, Method, Mounted, PathsFor, Routes, Tables } from './tables.js'

type Text = string | number | boolean | Date
type FieldValue = Text | readonly Text[]

/** Headers or cookies by name. One that is `undefined` is not sent. */
export interface TextFields {
  readonly [name: string]: FieldValue | undefined
}

type Supplier<Fields> = Fields | (() => Fields | PromiseLike<Fields>)

/** What is passed on to `fetch`. A call's own value wins over the client's. */
interface FetchOptions {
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

/**
 * What any call may say, whatever its route.
 *
 * @example
 * const fresh: CallOptions = { cache: 'no-store', signal }
 */
export interface CallOptions<Form = undefined> extends FetchOptions {
  headers?: TextFields | undefined
  cookies?: TextFields | undefined
  /** Aborts the request, and the reading of its reply. */
  signal?: AbortSignal | undefined
  /** Gives the body of any reply as its exact bytes, whole or as they arrive, or parsed as JSON. */
  as?: Form
}

/**
 * The parts of a request to a path. A method with no routes asks for none, so that the compiler's
 * error is about the path.
 */
export type Options<Table, Path extends string, Supplied> = [Path] extends [Hint<string>]
  ? {}
  : PartsOf<At<Table, Path>, Supplied>

// A browser sends cookies itself, so none is required.
type PartsOf<Route extends Mounted, Supplied> = Route extends unknown
  ? Parts<SentTo<Route['route'], Route['shared']>, Route['path'], Supplied, 'cookies'>
  : never

/** The argument after the path, which may be left out if it requires nothing. */
export type Arguments<Own, Common> = {} extends Own
  ? [options?: Own & Common]
  : [options: Own & Common]

/** What a method is called on, if it was not taken off its client. */
export type Owner<Name extends string, Table> =
  { readonly '~tables': Record<Name, Table> } | {} | void

/** The paths that a method takes. With none, a sentence for the compiler's error to show. */
export type PathsOrHint<Api, Name extends Method> = OrHint<PathsFor<Api, Name>, Name>

type OrHint<Paths, Name extends string> = [Paths] extends [never] ? Hint<Uppercase<Name>> : Paths

type Hint<Name extends string> =
  `This API has no ${Name} route. Call another method, or add the route to the router`

/**
 * One method of a client. It is exported for the declarations of a project that exports one.
 *
 * @example
 * export const { get, post } = createClient<typeof api>()
 */
export interface Call<Name extends string, Known, Paths extends string, Supplied, Fixed> {
  // At each call the compiler walks through all that a signature mentions, which for `Known` is
  // every route. So the table is inferred from `this`, and `Known` serves only where there is none.
  /**
   * Sends a request. It resolves for every status, and rejects if there is no reply.
   *
   * @example
   * await client.get('/users/:id', { params: { id: 7 }, query: { view: 'short' } })
   */
  <Path extends Paths, Form extends keyof Forms | undefined = undefined, Table = Known>(
    this: Owner<Name, Table>,
    path: Path,
    ...options: Arguments<Options<Table, Path, Supplied>, CallOptions<Form>>
  ): Promise<Results<At<Table, Path>, Form extends keyof Forms ? Forms[Form] : Fixed>>
}

type CallOf<Api, Name extends Method, Supplied extends string> = Call<
  Name,
  Tables<Api>[Name],
  string & PathsOrHint<Api, Name>,
  Lowercase<Supplied>,
  Name extends 'head' ? undefined : unknown
>

/**
 * Calls the routes of `Api`, by their paths as they were declared.
 *
 * @example
 * function loadUser(client: Client<typeof api>, id: number) {}
 */
export interface Client<Api extends Routes, Supplied extends string = never> {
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
