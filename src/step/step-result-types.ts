// The values that mean the same whether a handler, a step or a provider returns them.
import type { ServerResponse } from 'node:http'
import type { Reply } from '../reply/types.js'
import type { Unnamed } from '../schema/types.js'

/** The `Response` of any Fetch implementation. Only a provider may return one, as its value. */
export interface FetchResponse {
  readonly ok: boolean
  readonly bodyUsed: boolean
  arrayBuffer(): unknown
}

export type FetchMistake =
  'A Fetch Response is not a reply: return reply.status(status, body) or reply.stream(body)'

/**
 * `Result` without its errors, since a returned error is thrown. Data that merely has a `name` and
 * a `message` is assignable to `Error`, but does not declare a `stack`.
 */
export type Unthrown<Result> = Unnamed<
  Result extends Error ? (Required<Result> extends Required<Error> ? never : Result) : Result
>

/** What a provider gives, from what its function returns. */
export type Provided<Result> = Unnamed<Result extends Reply ? never : Unthrown<Result>>

/** The replies among what a step's function returns. */
export type RepliesIn<Result> = Unnamed<0 extends 1 & Result ? never : Extract<Result, Reply>>

/** The replies of a handler whose route declares none, from what it returns. */
export type InferredReplies<Result> = Unnamed<
  unknown extends Result ? Reply<200, unknown> : Inferred<Unthrown<Result>>
>

type Inferred<Result> = Result extends Reply
  ? Result
  : Result extends ServerResponse
    ? never
    : Result extends void
      ? Reply<204, undefined>
      : Reply<200, Result>

/** What a step's function may return, besides a reply. */
export type Fields = object | null | undefined | void

type Nothing = null | undefined | void | ServerResponse

/** The fields that a step adds, from what its function returns. */
export type AddsOf<Result> = Unnamed<
  [Exclude<Provided<Result>, Nothing>] extends [never]
    ? {}
    : [Extract<Result, Nothing>] extends [never]
      ? Provided<Result>
      : Partial<Exclude<Provided<Result>, Nothing>>
>
