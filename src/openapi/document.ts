import { naming } from '../route/declaration.js'
import type { RouteGroup } from '../router/types.js'
import { resolveComponents } from '../schema/json-schema/components.js'
import { createConverter } from '../schema/json-schema/converter.js'
import { operationIds } from './operation-ids.js'
import { operationOf } from './operation.js'
import { pathsOf } from './paths.js'
import { schemesOf } from './security.js'
import type { OpenApiDocument, OpenApiInfo } from './types.js'

/**
 * Describes a router as an OpenAPI 3.1 document. The same routes always give the same document.
 *
 * @example
 * writeFileSync('openapi.json', JSON.stringify(openapi(api, { title: 'Shop', version: '1.0.0' })))
 */
export function openapi(api: RouteGroup, info: OpenApiInfo): OpenApiDocument {
  if (!Array.isArray(api?.routes)) {
    throw new TypeError('An OpenAPI document is made from a router: wrap routes in router().')
  }
  if (typeof info?.title !== 'string' || typeof info.version !== 'string') {
    throw new TypeError('An OpenAPI document needs a title and a version, both strings.')
  }
  const { servers, tags, externalDocs, ...about } = info
  const routes = (api as RouteGroup).routes.filter(({ doc }) => !doc.hidden)
  const convert = createConverter()

  const byPath = [...pathsOf(routes)]
  const ids = operationIds(byPath.flatMap(([, methods]) => [...methods.values()].flat()))
  const paths = byPath.map(([path, methods]) => {
    const operations = [...methods].map(([method, variants]) => {
      const operationId = variants.map((variant) => ids.get(variant)).find(Boolean)
      const operation = naming([method], variants[0]!.route.path, () =>
        operationOf(variants, convert),
      )
      return [method, { operationId, ...operation }] as const
    })
    return [path, Object.fromEntries(operations)] as const
  })

  const { resolved, schemas } = resolveComponents(Object.fromEntries(paths))
  const components = { schemas, securitySchemes: schemesOf(routes, convert) }
  const head = { openapi: '3.1.0', info: about, servers, tags, externalDocs }
  // A copy, so that changing the document changes nothing that the routes hold.
  return JSON.parse(JSON.stringify({ ...head, paths: resolved, components })) as OpenApiDocument
}
