import type { NextFunction, Request, Response } from 'express'
import { exposeBody } from '../input/body/body-source.js'
import { HttpError } from '../reply/http-error.js'
import { trustStatus } from '../reply/from-thrown.js'
import type { Context } from '../step/context/context.js'
import { exchangeOf } from '../exchange/exchange.js'
import { defineStep } from '../step/definition.js'
import type { AddsOf, Fields, RepliesIn } from '../step/step-result-types.js'
import type { Step } from '../step/types.js'
import type { ExpressFields } from './express-host.js'

// A method, so that middleware typed for a narrower request, or for Node's own, is accepted too.
interface Middleware {
  handle(req: Request, res: Response, next: NextFunction): unknown
}

/**
 * Runs Express middleware as a step. `pick` turns what it left on `req` into typed fields.
 *
 * @example
 * fromExpress(passport.authenticate('jwt', { session: false }), (req) => ({ user: req.user as User }))
 */
export function fromExpress<Result extends Fields | PromiseLike<Fields> = void>(
  middleware: Middleware['handle'],
  pick?: (req: Request, res: Response) => Result,
): Step<ExpressFields, AddsOf<Awaited<Result>>, {}, RepliesIn<Awaited<Result>>> {
  if (typeof middleware !== 'function' || middleware.length > 3) {
    throw new TypeError('fromExpress() takes middleware of the form (req, res, next).')
  }
  return defineStep({
    kind: 'run',
    async call(context) {
      const exchange = exchangeOf(context)
      const { req, res } = context as Context & Partial<ExpressFields>
      if (!req || !res) throw new TypeError('fromExpress() works on Express only.')
      exposeBody(exchange)

      const passed = await new Promise<boolean>((resolve, reject) => {
        const forget = exchange.onClose(() => resolve(false))
        const next = (error?: unknown): void => {
          forget()
          if (!error) return resolve(true)
          trustStatus(error)
          reject(error === 'route' || error === 'router' ? new HttpError(404) : error)
        }
        const fail = (error: unknown): void => next(error || new Error('Middleware threw.'))
        new Promise((done) => done(middleware(req, res, next))).catch(fail)
      })
      if (passed) return pick?.(req, res)
      if (exchange.answered) return undefined
      // The middleware never let the request through, so the handler must not run.
      throw new DOMException('The connection closed.', 'AbortError')
    },
  })
}
