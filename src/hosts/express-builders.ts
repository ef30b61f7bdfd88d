import type { NextFunction, Request, Response } from 'express'
import { createRouteBuilder } from '../route/builder.js'
import { configOf, createRouter } from '../router/router.js'
import type { Mountables, RouterHost, RouterMethods } from '../router/types.js'
import { createStepBuilder } from '../step/builder.js'
import { createServices, type Services } from '../step/services.js'
import { expressHost, type ExpressFields } from './express-host.js'

type Middleware = (req: Request, res: Response, next: NextFunction) => void

interface ExpressTypes extends RouterHost {
  readonly context: ExpressFields
  readonly middleware: Middleware
  readonly router: Router<this['routes'], this['prefix'], this['errors']>
}

/** Routes as Express middleware, and as an immutable value. */
export interface Router<
  Routes = unknown,
  Prefix extends string = string,
  Errors = unknown,
> extends RouterMethods<ExpressTypes, Routes, Prefix, Errors> {
  (req: Request, res: Response, next: NextFunction): void
}

/**
 * Starts a route, or a base that many routes share.
 *
 * @example
 * const getUser = route.get('/users/:id(int)').returns(User).handler(({ params }) => find(params.id))
 */
export const route = createRouteBuilder<ExpressFields>('Express')

/**
 * Starts a step: something that adds fields to the context, or answers with a reply.
 *
 * @example
 * const timed = step.run(() => ({ started: Date.now() }))
 */
export const step = createStepBuilder<ExpressFields>()

/**
 * Names providers, and returns the function `service` that turns a name into a step.
 *
 * @example
 * const service = services({ db: () => pool })
 * route.get('/users').use(service('db')).handler(({ db }) => db.users())
 */
export const services: Services<ExpressFields> = createServices()

/**
 * Gathers routes and routers into Express middleware.
 *
 * @example
 * express().use(router(getUser, createUser)).listen(3000)
 */
export function router<Items extends Mountables>(...items: Items): Router<Items[number], ''> {
  return createRouter(expressHost, configOf(items))
}
