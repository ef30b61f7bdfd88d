import type { TextFields } from '../client/types.js'

type Fields = TextFields | (() => TextFields | PromiseLike<TextFields>)

/**
 * The options of `checkApi`.
 *
 * @example
 * const options: CheckOptions = { headers: { authorization: `Bearer ${token}` }, seed: 1 }
 */
export interface CheckOptions {
  /** Credentials and other headers for every request. Their values are never printed. */
  readonly headers?: Fields
  /** The same, for cookies. */
  readonly cookies?: Fields
  /** The same, for the query. */
  readonly query?: Fields
  /**
   * Values that exist, by the name of a parameter or field: one, or a list to choose from. `noteId`
   * also fills `/notes/:id`.
   */
  readonly values?: { readonly [name: string]: unknown }
  /** The routes to call, by names such as `'POST /notes'`. @default all */
  readonly routes?: readonly string[] | ((route: string) => boolean)
  /** Drops the failures for which it returns true. */
  readonly ignore?: (failure: CheckFailure) => boolean
  /** Repeats an earlier run. @default a new one each time */
  readonly seed?: number
  /** Random requests for each route, after its examples and boundaries. @default 25 */
  readonly runs?: number
  /** The milliseconds that a request may take. @default 5000 */
  readonly timeout?: number
  /** The app that the router is mounted in. Koa's is `app.callback()`. */
  readonly app?: (request: never, response: never) => unknown
  /** The path at which `app` mounts the router. */
  readonly basePath?: string
  /** Called before each request, with its route and the number sent so far. */
  readonly onProgress?: (progress: { route: string; requests: number }) => void
}

/**
 * One fault that `checkApi` found.
 *
 * @example
 * checkApi(api, { ignore: ({ route, check }) => route === 'DELETE /notes/:id' && check === 'deleted' })
 */
export interface CheckFailure {
  /** Such as `POST /notes`. */
  readonly route: string
  readonly check: 'server-error' | 'status' | 'reply' | 'security' | 'deleted' | 'timeout'
  readonly message: string
  /** The error that the route threw or logged, with its stack. */
  readonly cause?: string
  /** The smallest request found that shows it, without credentials. */
  readonly request: {
    readonly method: string
    /** The path and the query. */
    readonly url: string
    readonly headers: Readonly<Record<string, string>>
    readonly body?: string
  }
  /** Absent if there was no answer. The body is only its start. */
  readonly response?: { readonly status: number; readonly body: string }
  /** The request as a shell command, after the one that led to it, if any. */
  readonly curl: string
}

/**
 * What `checkApi` did. As a string it is a table.
 *
 * @example
 * assert.deepEqual((await checkApi(api)).untested, [])
 */
export interface CheckReport {
  readonly seed: number
  readonly routes: readonly RouteReport[]
  /** The routes that never answered with a 2xx. */
  readonly untested: readonly string[]
  toString(): string
}

export interface RouteReport {
  readonly route: string
  /** Without those that only tried other credentials or shrank a failure. */
  readonly requests: number
  /** How many of them got a 2xx. */
  readonly succeeded: number
  /** How many got each status. */
  readonly statuses: Readonly<Record<number, number>>
  /** Why the route was not checked, or not in full. */
  readonly note?: string
}
