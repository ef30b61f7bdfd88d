// What it means when a step or a handler has used `res` or `ctx` itself.
import type { Exchange } from '../exchange/exchange.js'
import { ignoreLateAnswers } from '../exchange/late-answers.js'
import { encodeUndeclared } from '../output/encode.js'
import type { MaybePromise } from '../primitives/maybe-promise.js'
import { CheckedReply } from '../reply/checked-reply.js'
import { discardBody, stageOf, type ReplyValue } from '../reply/reply-value.js'
import { statusReply } from '../reply/status-builders.js'
import type { Context } from '../step/context/context.js'
import type { Plan } from './plan.js'

type Outcome = MaybePromise<CheckedReply>

// How long a step that set a status and returned `res` has to send a body of its own.
const BODY_GRACE_MS = 1000

/** The end of the chain, if a step has answered through the host or set a status from 300. */
export function hostAnswer(
  exchange: Exchange,
  result: unknown,
  context: Context,
): Outcome | undefined {
  if (exchange.answered) return leftToHost(exchange, result)
  if (exchange.hungUp) throw dropped(result)
  const status = exchange.chosenStatus.value
  if (status === undefined || status < 300) return undefined

  exchange.chosenStatus.forget()
  // A reply may refuse in its own way, but cannot turn the refusal into a success.
  if (stageOf(result) && (result as ReplyValue).status >= 300) return undefined
  if (exchange.sendsBareStatus) return leftToHost(exchange, result)
  discardBody(result)
  if (result !== exchange.response) return refuse(exchange, status, context)
  return closeOrGrace(exchange).then(() =>
    exchange.answered ? leftToHost(exchange, result) : refuse(exchange, status, context),
  )
}

/** The reply that a handler means by its result, under any status that was set on the host. */
export function handlerReply(
  exchange: Exchange,
  result: unknown,
  context: Context,
  { check, replies }: Plan,
): Outcome {
  if (exchange.answered || result === exchange.response) return leftToHost(exchange, result)
  if (result === undefined) expectLateAnswer(exchange)
  const status = exchange.chosenStatus.value
  if (status === undefined) return check(result, context)

  const fits = replies.length === 0 || replies.some((one) => one.status === status)
  const isWhole = exchange.sendsBareStatus && (result === undefined || !fits)
  const answer = stageOf(result) || isWhole ? hostAnswer(exchange, result, context) : undefined
  exchange.chosenStatus.forget()
  return answer ?? check(result, context, status)
}

/** For code whose result may mean that it answers from a callback, which nothing here can wait for. */
export function expectLateAnswer(exchange: Exchange): void {
  const cure = 'A step must await its answer, and a handler must await it or return res.'
  ignoreLateAnswers(exchange.response, () =>
    exchange.report(new Error(cure), 'An answer came after the reply'),
  )
}

function leftToHost(exchange: Exchange, unsent: unknown): CheckedReply {
  discardBody(unsent)
  return new CheckedReply(exchange.response.statusCode, 'answered', {}, undefined)
}

function dropped(unsent: unknown): Error {
  discardBody(unsent)
  return new DOMException('The connection closed.', 'AbortError')
}

function refuse(exchange: Exchange, status: number, context: Context): Outcome {
  ignoreLateAnswers(exchange.response)
  return encodeUndeclared(statusReply(status), context)
}

function closeOrGrace(exchange: Exchange): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, BODY_GRACE_MS)
    exchange.onClose(() => resolve(clearTimeout(timer)))
  })
}
