import { problemOf, type Problem } from './problem.js'
import {
  assertStatus,
  isBodiless,
  STATUSES,
  type BodilessStatus,
  type IsError,
} from './statuses.js'
import type {
  AsGiven,
  HeaderValues,
  Literal,
  ProblemOptions,
  Reply,
  ReplyOptions,
} from './types.js'
import { ReplyValue } from './reply-value.js'

interface BodilessBuilder<Status extends number> {
  <Fields extends HeaderValues = {}>(
    options?: ReplyOptions<Fields>,
  ): Reply<Status, undefined, AsGiven<Fields>>
}

interface SuccessBuilder<Status extends number> {
  (): Reply<Status, undefined, {}>
  <Body extends Literal, Fields extends HeaderValues = {}>(
    body: Body,
    options?: ReplyOptions<Fields>,
  ): Reply<Status, AsGiven<Body>, AsGiven<Fields>>
  <Fields extends HeaderValues = {}>(
    body: unknown,
    options?: ReplyOptions<Fields>,
  ): Reply<Status, unknown, AsGiven<Fields>>
}

interface ErrorBuilder<Status extends number> {
  /** A problem, with the string as its `detail`. */
  <Fields extends HeaderValues = {}>(
    detail?: string,
    options?: ProblemOptions<Fields>,
  ): Reply<Status, Problem, AsGiven<Fields>>
  /** A JSON body of your own. */
  <Body extends Literal, Fields extends HeaderValues = {}>(
    body: Body,
    options?: ReplyOptions<Fields>,
  ): Reply<Status, AsGiven<Body>, AsGiven<Fields>>
}

type Builder<Status extends number> = Status extends BodilessStatus
  ? BodilessBuilder<Status>
  : IsError<Status> extends true
    ? ErrorBuilder<Status>
    : SuccessBuilder<Status>

type BodyAt<Status extends number, Body> = Body extends string | undefined
  ? number extends Status
    ? Body | Problem
    : IsError<Status> extends true
      ? Problem
      : Body
  : [Status, Body] extends [BodilessStatus, null]
    ? undefined
    : Body

export type StatusBuilders = {
  readonly [Name in keyof typeof STATUSES]: Builder<(typeof STATUSES)[Name]>
} & {
  /**
   * A reply with any status. From 400, no body or a string gives a problem.
   *
   * @example
   * reply.status(418, 'Short and stout')
   */
  status<Status extends number, Body extends Literal = undefined, Fields extends HeaderValues = {}>(
    status: Status,
    body?: Body,
    options?: ProblemOptions<Fields>,
  ): Reply<Status, BodyAt<Status, AsGiven<Body>>, AsGiven<Fields>>
}

export function statusReply(status: number, body?: unknown, options?: ProblemOptions): ReplyValue {
  assertStatus(status)
  if (status >= 400 && (body === undefined || typeof body === 'string')) {
    return new ReplyValue(status, 'problem', problemOf(status, body, options?.problem), options)
  }
  if (body === undefined || (body === null && isBodiless(status)))
    return new ReplyValue(status, 'empty', undefined, options)
  if (isBodiless(status)) throw new TypeError(`A ${status} reply cannot have a body.`)
  return new ReplyValue(status, 'json', body, options)
}

const named = Object.entries(STATUSES).map(([name, status]) => [
  name,
  isBodiless(status)
    ? (options?: ReplyOptions) => statusReply(status, undefined, options)
    : (body?: unknown, options?: ProblemOptions) => statusReply(status, body, options),
])

export const statusBuilders = {
  ...Object.fromEntries(named),
  status: statusReply,
} as StatusBuilders
