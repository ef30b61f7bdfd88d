import type { Express, NextFunction, Request, Response } from 'express'
import type { RequestListener } from 'node:http'
import type { Router } from '../hosts/express-builders.js'
import type { Logger } from '../step/context/log.js'
import { answerError } from './final-handler.js'
import type { ServeOptions } from './serve-options.js'

/** The Express app whose `req` and `res` a bare router gets. */
export async function createApp(trustProxy: ServeOptions['trustProxy']): Promise<Express> {
  const { default: express } = await import('express').catch((cause: NodeJS.ErrnoException) => {
    if (cause.code !== 'ERR_MODULE_NOT_FOUND') throw cause
    throw new Error('serve() needs Express to serve a router. Run: npm install express', { cause })
  })
  const app = express()
  if (trustProxy !== undefined) app.set('trust proxy', trustProxy)
  if (!('query' in app.request)) addLazyQuery(app)
  return app
}

/** Calls the router with what Express would set up, but without a walk through Express's router. */
export function routerListener(api: Router, logger: Logger | false): RequestListener {
  const { fallback } = api
  return (request, response) => {
    const req = request as Request
    const res = response as Response
    const next: NextFunction = (error?: unknown) => {
      if (error) answerError(error, req, res, logger)
      else fallback(req, res, next)
    }
    req.res = res
    req.next = next
    req.baseUrl = ''
    req.originalUrl = req.url
    res.locals = Object.create(null) as Response['locals']
    try {
      api(req, res, next)
    } catch (error) {
      answerError(error, req, res, logger)
    }
  }
}

/** Express 4 parses the query in its router, and Express 5 in a getter. */
function addLazyQuery(app: Express): void {
  Object.defineProperty(app.request, 'query', {
    configurable: true,
    get(this: Request): unknown {
      const parse = app.get('query parser fn') as (text: string) => Request['query']
      return (this.query = parse(/^[^?#]*\?([^#]*)/.exec(this.originalUrl)?.[1] ?? ''))
    },
    set(this: Request, value: unknown) {
      const field = { value, writable: true, enumerable: true, configurable: true }
      Object.defineProperty(this, 'query', field)
    },
  })
}
