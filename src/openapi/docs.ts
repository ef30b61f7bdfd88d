import { join, posix } from 'node:path'
import { reply } from '../reply/reply.js'
import { createRouteBuilder } from '../route/builder.js'
import { ROUTER } from '../router/config.js'
import type { Endpoint } from '../router/endpoint.js'
import { configOf } from '../router/router.js'
import type { RouteGroup } from '../router/types.js'
import type { Context } from '../step/context/context.js'
import { exchangeOf } from '../exchange/exchange.js'
import { openapi } from './document.js'
import { placementOf } from './placement.js'
import { ASSETS, page, START_SCRIPT, swaggerUiFolder } from './swagger-ui.js'
import type { OpenApiDocument, OpenApiInfo } from './types.js'

/**
 * Routes to put beside `api`: its document at `/openapi.json`, and Swagger UI at `/docs`. They need
 * the package `swagger-ui-dist`.
 *
 * @example
 * express().use(router(api, docs(api, { title: 'Shop', version: '1.0.0' })))
 */
export function docs(api: RouteGroup, info: OpenApiInfo): RouteGroup<never> {
  // Made now, so that a mistake stops the start and not the first reader.
  const { title } = openapi(api, info).info
  const folder = swaggerUiFolder()
  const served = new WeakMap<Endpoint, { document: OpenApiDocument; root: string }>()

  function documentFor(context: object): OpenApiDocument {
    const endpoint = exchangeOf(context as Context).match.endpoint as Endpoint
    if (!served.has(endpoint)) {
      const placed = placementOf(api, endpoint.routers)
      served.set(endpoint, { document: openapi(placed.api, info), root: placed.root })
    }
    const { document, root } = served.get(endpoint)!
    const url = hasSlash(context) ? posix.join('..', root) : root
    const { openapi: version, info: about, ...rest } = document
    return {
      openapi: version,
      info: about,
      servers: [{ url, description: 'This server' }],
      ...rest,
    }
  }

  const route = createRouteBuilder().doc({ hidden: true })
  const config = configOf([
    route.get('/openapi.json').handler(documentFor),
    route.get('/docs').handler((context) => page(title, hasSlash(context) ? '.' : 'docs')),
    route
      .get('/docs/start.js')
      .handler(() => reply.text(START_SCRIPT, { type: 'text/javascript' })),
    ...ASSETS.map((name) =>
      route.get(`/docs/${name}`).handler(() => reply.file(join(folder, name))),
    ),
  ])
  return Object.freeze({ [ROUTER]: config, routes: Object.freeze([]) }) as never
}

/** A route ignores a trailing slash, but a relative URL does not. */
function hasSlash(context: object): boolean {
  const { url = '' } = exchangeOf(context as Context).request
  return url.split('?')[0]!.endsWith('/')
}
