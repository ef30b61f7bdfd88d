import type { Next, ParameterizedContext } from 'koa'
import { createRouteBuilder } from '../route/builder.js'
import { configOf, createRouter } from '../router/router.js'
import type { Mountables, RouterHost, RouterMethods } from '../router/types.js'
import { createStepBuilder } from '../step/builder.js'
import { createServices, type Services } from '../step/services.js'
import { koaHost, type KoaFields } from './koa-host.js'

type Middleware = (ctx: ParameterizedContext<unknown, unknown>, next: Next) => Promise<void>

interface KoaTypes extends RouterHost {
  readonly context: KoaFields
  readonly middleware: Middleware
  readonly router: Router<this['routes'], this['prefix'], this['errors']>
}

/** Routes as Koa middleware, and as an immutable value. */
export interface Router<
  Routes = unknown,
  Prefix extends string = string,
  Errors = unknown,
> extends RouterMethods<KoaTypes, Routes, Prefix, Errors> {
  (ctx: ParameterizedContext<unknown, unknown>, next: Next): Promise<void>
}

/**
 * Starts a route for Koa, or a base that many routes share.
 *
 * @example
 * const whoAmI = route.get('/ip').handler(({ ctx }) => ({ ip: ctx.ip }))
 */
export const route = createRouteBuilder<KoaFields>('Koa')

/**
 * Starts a step whose context holds Koa's `ctx`.
 *
 * @example
 * const located = step.run(({ ctx }) => ({ host: ctx.hostname }))
 */
export const step = createStepBuilder<KoaFields>()

/**
 * Names providers for Koa routes, and returns the function `service`.
 *
 * @example
 * const service = services({ session: ({ ctx }) => ctx.cookies.get('session') })
 */
export const services: Services<KoaFields> = createServices()

/**
 * Gathers routes and routers into Koa middleware.
 *
 * @example
 * new Koa().use(router(whoAmI)).listen(3000)
 */
export function router<Items extends Mountables>(...items: Items): Router<Items[number], ''> {
  return createRouter(koaHost, configOf(items))
}
