import type { DataTag, InfiniteData } from '@tanstack/query-core'
import type { ApiError } from '../client/api-error.js'
import type { AnyResult, Results, SuccessOf } from '../client/result-types.js'
import type { At, Method, Mounted, Routes, Tables } from '../client/tables.js'
import type { Arguments, CallOptions, Options, Owner, PathsOrHint } from '../client/types.js'

type Key = readonly unknown[]

interface Failing<Failure> {
  /** Never set. TanStack Query infers the type of `error` from it. */
  retryDelay?: (failures: number, error: Failure) => number
}

/**
 * What `queryOptions` gives. Its key carries the type of the data, for `getQueryData`.
 *
 * @example
 * useQuery({ ...queries.queryOptions('/users'), staleTime: 60_000 })
 */
export interface QueryOptions<Data, Failure> extends Failing<Failure> {
  queryKey: DataTag<Key, Data, Failure>
  queryFn: (context: { signal: AbortSignal }) => Promise<Data>
}

interface Paging<Data, Page> {
  /** The value for the page after `last`, or `undefined` or `null` if there is none. */
  getNextPageParam: (last: Data, all: Data[], lastParam: Page) => Page | undefined | null
  /** The same, for the page before `first`. */
  getPreviousPageParam?: (first: Data, all: Data[], firstParam: Page) => Page | undefined | null
}

/**
 * What `infiniteOptions` gives.
 *
 * @example
 * useInfiniteQuery({ ...pagesOfUsers, maxPages: 5 })
 */
export interface InfiniteOptions<Data, Failure, Page> extends Failing<Failure>, Paging<Data, Page> {
  queryKey: DataTag<Key, InfiniteData<Data, Page>, Failure>
  queryFn: (context: { signal: AbortSignal; pageParam: Page }) => Promise<Data>
  initialPageParam: Page
}

/**
 * What `mutationOptions` gives.
 *
 * @example
 * useMutation({ ...queries.mutationOptions('post', '/users'), onSuccess: refresh })
 */
export interface MutationOptions<Input, Data, Failure> extends Failing<Failure> {
  mutationKey: Key
  mutationFn: (input: Input) => Promise<Data>
}

type FailureIn<Results> = Results extends AnyResult
  ? false extends Results['ok']
    ? ApiError<Results['status'], Results['body']>
    : never
  : never

type NullFor<Body> = Body extends void ? null : Body

type DataOf<Route extends Mounted> = NullFor<SuccessOf<Results<Route, unknown>>>
type FailureOf<Route extends Mounted> = FailureIn<Results<Route, unknown>>

// TanStack Query gives a query its signal.
type Common = Omit<CallOptions, 'as' | 'signal'>

type Variables<Own> = {} extends Own ? (Own & CallOptions) | void : Own & CallOptions

type QueryOf<Table, Path extends string> = NonNullable<At<Options<Table, Path, never>, 'query'>>

type PathsByMethod<Api> = { [Name in Method]: PathsOrHint<Api, Name> }

type Some<Own> = { [Part in keyof Own]?: Partial<Own[Part]> }

type Prefixes<Path, Before extends string = ''> = Path extends `/${infer First}/${infer Rest}`
  ? `${Before}/${First}` | Prefixes<`/${Rest}`, `${Before}/${First}`>
  : '/'

// As in a client's `Call`, each of these infers its table from `this`, so that the compiler need
// not walk through every route at each call. `Known` serves only where there is no `this`.

interface ForQuery<Known, Paths extends string, Supplied> {
  /**
   * The options of a query that calls a GET route.
   *
   * @example
   * useQuery(queries.queryOptions('/users/:id', { params: { id: 7 } }))
   */
  <Path extends Paths, Table = Known>(
    this: Owner<'get', Table>,
    path: Path,
    ...input: Arguments<Options<Table, Path, Supplied>, Common>
  ): QueryOptions<DataOf<At<Table, Path>>, FailureOf<At<Table, Path>>>
}

interface ForPages<Known, Paths extends string, Supplied> {
  /**
   * The options of a query for many pages. `param` is the field of the query that names a page, and
   * the first page is the one that `input` asks for.
   *
   * @example
   * queries.infiniteOptions('/users', {}, { param: 'after', getNextPageParam: (last) => last.next })
   */
  <Path extends Paths, Param extends keyof QueryOf<Table, Path>, Table = Known>(
    this: Owner<'get', Table>,
    path: Path,
    input: Options<Table, Path, Supplied> & Common,
    paging: { param: Param } & Paging<DataOf<At<Table, Path>>, QueryOf<Table, Path>[Param]>,
  ): InfiniteOptions<
    DataOf<At<Table, Path>>,
    FailureOf<At<Table, Path>>,
    QueryOf<Table, Path>[Param]
  >
}

interface ForMutation<Known, KnownPaths, Supplied> {
  /**
   * The options of a mutation, whose variables are the options of a call.
   *
   * @example
   * useMutation(queries.mutationOptions('post', '/users')).mutate({ body: { name: 'Ada' } })
   */
  <Name extends Method, Path extends string & At<Paths, Name>, All = Known, Paths = KnownPaths>(
    this: { readonly '~tables': All; readonly '~paths': Paths } | {} | void,
    method: Name,
    path: Path,
  ): MutationOptions<
    Variables<Options<At<All, Name>, Path, Supplied>>,
    SuccessOf<Results<At<At<All, Name>, Path>, unknown>>,
    FailureOf<At<At<All, Name>, Path>>
  >
}

interface ForKey<Known, Paths extends string> {
  /**
   * A key that matches the queries of a path, and of all paths under it.
   *
   * @example
   * queryClient.invalidateQueries({ queryKey: queries.key('/users') })
   */
  (path: Paths | Prefixes<Paths>): Key
  /**
   * A key that matches those queries of one path whose input holds these values.
   *
   * @example
   * queries.key('/users/:id', { params: { id: 7 } })
   */
  <Path extends Paths, Table = Known>(
    this: Owner<'get', Table>,
    path: Path,
    input: Some<Options<Table, Path, never> & Common> | undefined,
  ): Key
}

/**
 * What `createQueries` gives.
 *
 * @example
 * function useUser(queries: Queries<typeof contract>, id: number) {}
 */
export interface Queries<Api extends Routes, Supplied extends string = never> {
  readonly queryOptions: ForQuery<
    Tables<Api>['get'],
    string & PathsOrHint<Api, 'get'>,
    Lowercase<Supplied>
  >
  readonly infiniteOptions: ForPages<
    Tables<Api>['get'],
    string & PathsOrHint<Api, 'get'>,
    Lowercase<Supplied>
  >
  readonly mutationOptions: ForMutation<Tables<Api>, PathsByMethod<Api>, Lowercase<Supplied>>
  readonly key: ForKey<Tables<Api>['get'], string & PathsOrHint<Api, 'get'>>
  readonly '~tables': Tables<Api>
  readonly '~paths': PathsByMethod<Api>
}
