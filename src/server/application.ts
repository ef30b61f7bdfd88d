import type { RequestListener, ServerOptions } from 'node:http'
import type { Router } from '../hosts/express-builders.js'
import { ROUTER } from '../router/config.js'
import type { Logger } from '../step/context/log.js'
import { classesFor, type ExpressPrototypes } from './express-classes.js'
import type { ServeOptions } from './serve-options.js'
import { createApp, routerListener } from './router-app.js'

/** How Node's server hands requests to what is served. */
interface Application {
  readonly listener: RequestListener
  readonly classes?: ServerOptions
}

export async function applicationOf(
  target: unknown,
  trustProxy: ServeOptions['trustProxy'],
  logger: Logger | false,
): Promise<Application> {
  if (typeof target === 'function' && ROUTER in target) {
    // Koa's middleware takes (ctx, next).
    if (target.length < 3) {
      throw new TypeError('serve() takes a Koa router in its app: serve(new Koa().use(api)).')
    }
    const classes = classesFor(await createApp(trustProxy))
    return { listener: routerListener(target as unknown as Router, logger), classes }
  }

  const application = ownApplication(target)
  if (trustProxy === undefined) return application
  throw new TypeError(
    "serve(): trustProxy is for a router. On your own app, use Express's app.set('trust proxy', ...) or Koa's app.proxy.",
  )
}

function ownApplication(target: unknown): Application {
  const app = target as Partial<ExpressPrototypes & { callback(): RequestListener }> | undefined
  if (typeof target === 'function' && app?.request && app.response) {
    return { listener: target as RequestListener, classes: classesFor(app as ExpressPrototypes) }
  }
  if (typeof app?.callback === 'function') return { listener: app.callback() }
  throw new TypeError(
    'serve() takes a router, an Express app or a Koa app. Put routes in a router first: serve(router(getUser)).',
  )
}
