import { isBodiless } from '../reply/statuses.js'
import { bareReply, refuseStream } from './bare-value.js'
import type { CheckedReply } from '../reply/checked-reply.js'
import type { Content } from '../reply/media/content.js'
import { covers } from '../reply/media/choose-type.js'
import { isProblem } from '../reply/problem.js'
import { statusReply } from '../reply/status-builders.js'
import { discardBody, ReplyValue, stageOf } from '../reply/reply-value.js'
import { OutputError } from '../schema/contract.js'
import type { Context } from '../step/context/context.js'
import type { ReplyDeclaration } from '../step/declarations.js'
import { createEncoder, encodeUndeclared } from './encode.js'
import type { MaybePromise } from '../primitives/maybe-promise.js'

/**
 * Holds a reply, or a handler's bare value, against its declaration. Throws if it breaks it. A bare
 * value has `status` if that is given, and else that of the first declared success.
 */
export type Checker = (
  result: unknown,
  context: Context,
  status?: number,
) => MaybePromise<CheckedReply>

const NAMES = {
  empty: 'no body',
  json: 'a JSON body',
  problem: 'a problem',
  media: 'a media body',
  events: 'events',
}

/** With no declarations every reply passes; when `lenient`, so do other statuses and problems. */
export function createChecker(declared: readonly ReplyDeclaration[], lenient = false): Checker {
  const encoders = declared.map((one) => ({ ...one, encode: createEncoder(one, declared) }))
  const success = encoders.find(({ status }) => status < 300)

  function checkBare(value: unknown, context: Context): MaybePromise<CheckedReply> {
    if (success) {
      const reply = bareReply(success.status, success.kind, value)
      return success.kind === 'media' ? check(reply, context) : success.encode(reply, context)
    }
    refuseStream(value)
    if (declared.length > 0) throw new OutputError('No success is declared for a bare value.')
    return encodeUndeclared(statusReply(value === undefined ? 204 : 200, value), context)
  }

  function withStatus(value: unknown, status: number): ReplyValue {
    const kind = isBodiless(status) ? 'empty' : declared.find((one) => one.status === status)?.kind
    if (kind && kind !== 'problem' && kind !== 'json') return bareReply(status, kind, value)
    refuseStream(value)
    return statusReply(status, status >= 300 ? (value ?? undefined) : value)
  }

  function check(result: unknown, context: Context, chosen?: number): MaybePromise<CheckedReply> {
    const stage = stageOf(result)
    if (stage === undefined) {
      return chosen ? check(withStatus(result, chosen), context) : checkBare(result, context)
    }
    if (stage === 'checked') return result as CheckedReply

    const reply = result as ReplyValue
    const { status, kind } = reply
    const candidates = encoders.filter((one) => one.status === status)
    const type = kind === 'media' ? (reply.body as Content).type : undefined
    const found =
      (type ? candidates.find((one) => one.kind === kind && covers(one.type!, type)) : undefined) ??
      candidates.find((one) => one.kind === kind)
    if (found) return found.encode(reply, context)
    if (
      kind === 'json' &&
      isProblem(reply.body) &&
      candidates.some((one) => one.kind === 'problem')
    ) {
      return check(new ReplyValue(status, 'problem', { ...reply.body, status }, reply), context)
    }
    if (declared.length === 0 || (lenient && (candidates.length === 0 || kind === 'problem'))) {
      return encodeUndeclared(reply, context)
    }
    discardBody(reply)
    throw new OutputError(
      candidates[0]
        ? `Status ${status} is declared with ${NAMES[candidates[0].kind]}, but has ${NAMES[kind]}.`
        : `Status ${status} is not declared: add .returns(${status}).`,
    )
  }

  return check
}
