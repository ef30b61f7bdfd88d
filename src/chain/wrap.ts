import type { CheckedReply } from '../reply/checked-reply.js'
import { stageOf } from '../reply/reply-value.js'
import type { Context } from '../step/context/context.js'
import { exchangeOf } from '../exchange/exchange.js'
import type { StepDefinition } from '../step/definition.js'
import type { MaybePromise } from '../primitives/maybe-promise.js'
import { throwIfFailure } from './returned-failure.js'

/** Calls a wrapping step, with a `next` that runs the rest of the chain at most once. */
export async function runWrap(
  step: StepDefinition,
  context: Context,
  rest: (fields: object | undefined) => MaybePromise<CheckedReply>,
): Promise<unknown> {
  const exchange = exchangeOf(context)
  let inner: Promise<CheckedReply> | undefined
  let returned = false

  function next(fields?: object): Promise<CheckedReply> {
    if (inner || returned) {
      const refusal = Promise.reject(new TypeError('Call next() once, before the step returns.'))
      refusal.catch(() => undefined) // A call from a timer must not crash the process.
      return refusal
    }
    inner = (async () => rest(fields))()
    // A step that answers early, as on a time-out, leaves nobody to hear of a later failure.
    const heard = inner.then(
      () => undefined,
      (error: unknown) => (returned ? exchange.report(error) : undefined),
    )
    exchange.track(heard)
    return inner
  }

  let result: unknown
  try {
    result = await step.call.call(undefined, context, next)
    throwIfFailure(result, 'step')
  } catch (error) {
    returned = true
    throw error
  }
  // A step that does not return the reply of `next` still means it to be sent.
  if (inner && !stageOf(result)) return inner
  returned = true
  return result
}
