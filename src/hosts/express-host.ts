import type { NextFunction, Request, Response } from 'express'
import { isStreamed, type CheckedReply } from '../reply/checked-reply.js'
import type { Matcher } from '../router/match.js'
import type { Host } from '../router/router.js'
import { Context } from '../step/context/context.js'
import { Exchange, type JsonStyle, type Match } from '../exchange/exchange.js'
import { respond } from '../chain/respond.js'
import { isAnswerDeferred, watchDeferredAnswers } from './deferred-answers.js'
import { cut, headersFor } from './node-response.js'
import { shareHiddenClasses } from './swapped-prototypes.js'

/** What Express adds to every context. */
export interface ExpressFields {
  req: Request
  res: Response
}

class ExpressContext extends Context implements ExpressFields {
  readonly req: Request
  readonly res: Response

  constructor(exchange: ExpressExchange) {
    super(exchange)
    this.req = exchange.request as Request
    this.res = exchange.response as Response
  }
}

class ExpressExchange extends Exchange {
  #isPassedOn = false

  constructor(
    request: Request,
    response: Response,
    match: Match,
    readonly forward: NextFunction,
  ) {
    super(request, response, match)
    // `res.format` calls this when the client accepts none of its types, and Express then answers.
    const passOn = (error?: unknown): void => {
      this.#isPassedOn = true
      forward(error)
    }
    // V8 makes a function that is written straight into a field in its old generation, from where
    // it would keep the whole request alive until the next full collection.
    request.next = passOn
  }

  createContext(): Context {
    return new ExpressContext(this)
  }

  get answered(): boolean {
    return this.begun || this.#isPassedOn || isAnswerDeferred(this.response as Response)
  }

  get sendsBareStatus(): boolean {
    return false
  }

  get jsonStyle(): JsonStyle | undefined {
    const settings = (this.request as Partial<Request>).app?.settings ?? {}
    const { 'json replacer': replacer, 'json spaces': spaces, 'json escape': escape } = settings
    return replacer || spaces || escape ? { replacer, spaces, escape } : undefined
  }

  get parsedBody(): unknown {
    return (this.request as Request).body
  }

  send(reply: CheckedReply): void {
    const { response } = this
    const { payload } = reply
    const headers = headersFor(response, reply)
    response.writeHead(reply.status, headers)
    if (typeof payload === 'string') {
      // Node joins the headers to a body in "utf8", which would turn a header's `é` into `Ã©`.
      // It keeps them apart for "utf-8", and for ASCII "latin1" is both right and faster.
      const isAscii = Number(headers['content-length']) === payload.length
      return void response.end(payload, isAscii ? 'latin1' : 'utf-8')
    }
    if (!isStreamed(payload)) return void response.end(payload)
    if (this.request.method === 'HEAD') return void response.end()

    if (payload.destroyed) return cut(response)
    payload.once('close', () => payload.readableEnded || cut(response)).pipe(response)
  }
}

function middleware(matcher: Matcher): object {
  return function yupera(req: Request, res: Response, next: NextFunction): void {
    const match = matcher(req)
    if (!match) return next()
    shareHiddenClasses(req, res)
    watchDeferredAnswers(res)
    const params = req.baseUrl ? { ...req.params, ...match.textParams } : match.textParams
    req.params = params as Request['params']
    req.route = match.endpoint.expressRoute
    void respond(new ExpressExchange(req, res, match, next), match.endpoint.plan)
  }
}

export const expressHost: Host = { name: 'Express', middleware }
