import { join } from 'node:path'
import { reply } from '../reply/reply.js'
import type { Reply } from '../reply/types.js'
import { createRouteBuilder } from '../route/builder.js'
import { parsePath } from '../route/path.js'
import { ROUTER, type RouterConfig } from '../router/config.js'
import { configOf } from '../router/router.js'
import type { RouteGroup } from '../router/types.js'
import { Context } from '../step/context.js'
import { openapi } from './document.js'
import { ASSETS, START_SCRIPT, swaggerUiFolder } from './swagger-ui.js'
import type { OpenApiInfo } from './types.js'

const DOCUMENT = '/openapi.json'

/**
 * Routes to put beside `api`: its document at `/openapi.json`, and Swagger UI at `/docs`. They need
 * the package `swagger-ui-dist`.
 *
 * @example
 * express().use(router(api, docs(api, { title: 'Shop', version: '1.0.0' })))
 */
export function docs(api: RouteGroup, info: OpenApiInfo): RouteGroup<never> {
  const { openapi: version, info: about, servers, ...rest } = openapi(api, info)
  const folder = swaggerUiFolder()
  const route = createRouteBuilder().doc({ hidden: true })

  const config = configOf([
    route.get(DOCUMENT).handler((context) => ({
      openapi: version,
      info: about,
      servers: servers ?? [{ url: rootOf(api, context), description: 'This server' }],
      ...rest,
    })),
    route.get('/docs').handler((context) => page(about.title, hasSlash(context) ? '.' : 'docs')),
    route
      .get('/docs/start.js')
      .handler(() =>
        reply.text(START_SCRIPT, { headers: { 'content-type': 'text/javascript; charset=utf-8' } }),
      ),
    ...ASSETS.map((name) =>
      route.get(`/docs/${name}`).handler(() => reply.file(join(folder, name))),
    ),
  ])
  return Object.freeze({ [ROUTER]: config, routes: Object.freeze([]) }) as never
}

// Every URL is relative, so that no prefix, mount path or proxy needs to be known.
function page(title: string, folder: string): Reply {
  return reply.html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${title}</title>
        <link rel="icon" href="${folder}/favicon-32x32.png" />
        <link rel="stylesheet" href="${folder}/swagger-ui.css" />
        <link rel="stylesheet" href="${folder}/index.css" />
      </head>
      <body>
        <div id="swagger-ui"></div>
        <script src="${folder}/swagger-ui-bundle.js"></script>
        <script src="${folder}/start.js"></script>
      </body>
    </html>`
}

/** The URL that the document's paths start from, relative to the document. */
function rootOf(api: RouteGroup, context: object): string {
  const { path } = Context.exchangeOf(context as Context).match.endpoint
  const { prefix = '' } = (api as { [ROUTER]?: RouterConfig })[ROUTER] ?? {}
  // After `api.add(docs(api))` the document stands under a prefix that its paths already have.
  const shared = prefix !== '' && path.endsWith(prefix.replace(/\/$/, '') + DOCUMENT)
  const depth = (shared ? depthOf(prefix) : 0) + (hasSlash(context) ? 1 : 0)
  return Array.from({ length: depth }, () => '..').join('/') || '.'
}

function depthOf(prefix: string): number {
  const text = parsePath(prefix).variants[0]!.map((part) =>
    part.type === 'text' ? part.value : '',
  )
  return text.join('').split('/').length - 1
}

function hasSlash(context: object): boolean {
  const { url = '' } = Context.exchangeOf(context as Context).request
  return url.split('?')[0]!.endsWith('/')
}
