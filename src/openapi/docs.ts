import { join, posix } from 'node:path'
import { reply } from '../reply/reply-builders.js'
import { createRouteBuilder } from '../route/builder.js'
import { ROUTER } from '../router/config.js'
import type { Endpoint } from '../router/endpoint.js'
import { configOf } from '../router/router.js'
import type { RouteGroup } from '../router/types.js'
import type { Context } from '../step/context/context.js'
import { exchangeOf } from '../exchange/exchange.js'
import { openapi } from './document.js'
import { page, startScript } from './pages/page.js'
import { SCALAR } from './pages/scalar.js'
import { SWAGGER_UI } from './pages/swagger-ui.js'
import { placementOf } from './placement.js'
import type { OpenApiDocument, OpenApiInfo } from './types.js'

const VIEWERS = { swagger: SWAGGER_UI, scalar: SCALAR }

/**
 * Routes to put beside `api`: its document at `/openapi.json`, and a page that shows it at `/docs`.
 * They need the package `swagger-ui-dist`, or with `ui: 'scalar'`, `@scalar/api-reference`.
 *
 * @example
 * express().use(router(api, docs(api, { title: 'Shop', version: '1.0.0' })))
 */
export function docs(api: RouteGroup, info: OpenApiInfo): RouteGroup<never> {
  // Made now, so that a mistake stops the start and not the first reader.
  const { title } = openapi(api, info).info
  const { ui = 'swagger' } = info
  if (!Object.hasOwn(VIEWERS, ui)) {
    throw new TypeError(`ui is 'swagger' or 'scalar', not ${JSON.stringify(ui)}.`)
  }
  const viewer = VIEWERS[ui]
  const folder = viewer.folder()
  // One for each place where the routes are mounted, without and with a trailing slash.
  const served = [0, 1].map(() => new WeakMap<Endpoint, OpenApiDocument>())

  function documentFor(context: object): OpenApiDocument {
    const endpoint = exchangeOf(context as Context).match.endpoint as Endpoint
    const known = served[Number(hasSlash(context))]!
    if (!known.has(endpoint)) {
      const { api: placed, root } = placementOf(api, endpoint.routers)
      const url = hasSlash(context) ? posix.join('..', root) : root
      const { servers = [{ url, description: 'This server' }] } = info
      known.set(endpoint, openapi(placed, { ...info, servers }))
    }
    return known.get(endpoint)!
  }

  const route = createRouteBuilder().doc({ hidden: true })
  const config = configOf([
    route.get('/openapi.json').handler(documentFor),
    route.get('/docs').handler((context) => page(viewer, title, hasSlash(context) ? '.' : 'docs')),
    route
      .get('/docs/start.js')
      .handler(() => reply.text(startScript(viewer), { type: 'text/javascript' })),
    ...viewer.files.map((name) =>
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
