import { serverStateOf } from '../exchange/server-state.js'
import { ignoreLateAnswers } from '../exchange/late-answers.js'
import { HttpError } from '../reply/http-error.js'
import { isStreamed, type CheckedReply } from '../reply/checked-reply.js'
import { dropBodyHeaders } from '../reply/headers.js'
import { statusReply } from '../reply/status-builders.js'
import { replyFor } from '../reply/from-thrown.js'
import { stageOf } from '../reply/reply-value.js'
import type { Context } from '../step/context/context.js'
import { discardUnread } from '../exchange/discard-upload.js'
import { encodeUndeclared, plainProblem } from '../output/encode.js'
import type { Exchange } from '../exchange/exchange.js'
import type { Plan } from './plan.js'
import { Run } from './run.js'

/**
 * Takes a request from its first step to its reply and cleanups. It never throws or rejects, and
 * gives a promise only if the reply could not be handed to the host at once.
 */
export function respond(exchange: Exchange, plan: Plan): Promise<void> | undefined {
  const context = exchange.createContext()
  let work: Promise<void> | undefined
  try {
    const outcome = new Run(plan, exchange, context).from(0)
    work =
      outcome instanceof Promise
        ? outcome.then(
            (reply) => deliver(exchange, context, reply),
            (error: unknown) => fail(exchange, context, error),
          )
        : deliver(exchange, context, outcome)
  } catch (error) {
    work = fail(exchange, context, error)
  }
  if (work) exchange.track(work)
  return work
}

function deliver(
  exchange: Exchange,
  context: Context,
  reply: CheckedReply,
): Promise<void> | undefined {
  // On Express, a handler that has returned `res` has yet to answer.
  if (reply.kind !== 'answered' || exchange.sendsBareStatus) exchange.clearDeadline()
  if (exchange.timedOut) return fail(exchange, context, exchange.signal.reason)
  if (reply.kind === 'answered' || isStreamed(reply.payload)) {
    exchange.track(cleanUpAfterLastByte(exchange, reply))
  } else if (exchange.cleanups) {
    return cleanUpAndSend(exchange, context, reply)
  } else {
    exchange.end(reply.status >= 400)
  }
  send(exchange, reply)
  return undefined
}

function cleanUpAndSend(
  exchange: Exchange,
  context: Context,
  reply: CheckedReply,
): Promise<void> | undefined {
  const finish = (errors: unknown[]): Promise<void> | undefined => {
    exchange.end(reply.status >= 400)
    if (errors.length === 0) return void send(exchange, reply)
    for (const error of errors.slice(1)) exchange.report(error, 'A cleanup failed')
    return fail(exchange, context, errors[0])
  }
  const errors = exchange.cleanups!.run(reply.status >= 400)
  return errors instanceof Promise ? errors.then(finish) : finish(errors)
}

async function cleanUpAfterLastByte(exchange: Exchange, { payload }: CheckedReply): Promise<void> {
  await new Promise<void>((resolve) => exchange.onClose(resolve))
  exchange.clearDeadline()
  const source = isStreamed(payload) ? payload : undefined
  await exchange.cleanUp(exchange.response.statusCode >= 400 || Boolean(source?.errored))
}

async function fail(exchange: Exchange, context: Context, error: unknown): Promise<void> {
  const { response, settings } = exchange
  exchange.clearDeadline()
  if (exchange.timedOut) {
    if ((replyFor(error)?.status ?? 500) >= 500) exchange.report(error)
    await exchange.timedOut
    return exchange.cleanUp(true)
  }
  // Express's error middleware would end a response that is still being piped to.
  if (settings.forward && (response.headersSent || !exchange.begun)) {
    await exchange.cleanUp(true)
    discardUnread(exchange)
    serverStateOf(exchange.request)?.onError?.(error)
    // A host would take a falsy value, or the string 'route', as no error at all.
    const isObject = typeof error === 'object' && error !== null
    return exchange.forward(isObject ? error : new Error('A route threw.', { cause: error }))
  }

  const reply = await problemFor(exchange, context, error)
  await exchange.cleanUp(true)
  if (exchange.begun) return void (response.writableEnded || response.destroy())
  // A template that was being rendered when the route threw will still try to answer.
  if (exchange.answered) ignoreLateAnswers(response)
  dropBodyHeaders(response)
  send(exchange, reply)
}

/** Answers for a chain that is still running. Its cleanups wait until it has settled. */
export async function sendTimeout(exchange: Exchange, context: Context, ms: number): Promise<void> {
  const detail = `The request took longer than ${ms} ms.`
  ignoreLateAnswers(exchange.response)
  exchange.abort(new DOMException(detail, 'TimeoutError'))
  const reply = await problemFor(exchange, context, new HttpError(503, detail))
  if (exchange.begun) return
  dropBodyHeaders(exchange.response)
  send(exchange, reply)
}

async function problemFor(
  exchange: Exchange,
  context: Context,
  error: unknown,
): Promise<CheckedReply> {
  try {
    const reply = replyFor(error) ?? statusReply(500)
    if (reply.status >= 500) exchange.report(stageOf(error) ? thrownReply(error) : error)
    return await encodeUndeclared(reply, context)
  } catch (failure) {
    if (failure !== error) exchange.report(failure, 'An error reply could not be built')
    return plainProblem(statusReply(500))
  }
}

function thrownReply(cause: unknown): Error {
  return new TypeError('A reply was thrown. Return it, or throw an HttpError.', { cause })
}

function send(exchange: Exchange, reply: CheckedReply): void {
  // Middleware in front, such as a time-out, may have answered in the meantime.
  if (reply.kind === 'answered' || exchange.response.headersSent) return
  if (reply.status >= 400) discardUnread(exchange)
  try {
    exchange.send(reply.status === 401 ? withChallenge(exchange, reply) : reply)
  } catch (error) {
    exchange.report(error, 'A reply could not be sent')
    exchange.response.destroy()
  }
}

/** RFC 9110 asks for the header on every 401, also one from the code that verifies a token. */
function withChallenge({ match, response }: Exchange, reply: CheckedReply): CheckedReply {
  const name = 'www-authenticate'
  if (name in reply.headers || response.hasHeader(name)) return reply
  return reply.with({ headers: { [name]: match.endpoint.challenge } })
}
