import { exchangeOf } from '../exchange/exchange.js'
import type { Reply } from '../reply/types.js'
import { defineStep } from '../step/definition.js'
import type { Step } from '../step/types.js'
import { sendTimeout } from './respond.js'

const LONGEST_TIMER = 2 ** 31 - 1

/**
 * Gives the rest of the request `ms` milliseconds. Past that the reply is a 503, and `signal`
 * aborts. A later `Timeout` replaces an earlier one, and `Infinity` lifts it.
 *
 * @example
 * router(getUser, route.get('/report').use(Timeout(60_000)).handler(report)).use(Timeout(5000))
 */
export function Timeout(ms: number): Step<{}, {}, {}, Reply.ServiceUnavailable> {
  if (typeof ms !== 'number' || !(ms > 0) || (ms > LONGEST_TIMER && ms !== Infinity)) {
    throw new RangeError(`Timeout() takes 1 to ${LONGEST_TIMER} ms or Infinity, not ${String(ms)}.`)
  }
  return defineStep({
    kind: 'run',
    runsEachTime: true,
    replies: [{ status: 503, kind: 'problem' }],
    call(context) {
      const exchange = exchangeOf(context)
      exchange.setDeadline(ms, () => sendTimeout(exchange, context, ms))
    },
  })
}
