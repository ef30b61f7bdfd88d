import { naming } from '../route/declaration.js'
import type { RouteGroup } from '../router/types.js'
import { resolveComponents } from '../schema/json-schema/components.js'
import { createConverter } from '../schema/json-schema/converter.js'
import { operationIds } from './operation-ids.js'
import { operationOf } from './operation.js'
import { pathsOf } from './paths.js'
import { rootSecurityOf } from './security.js'
import type { OpenApiDocument, OpenApiInfo } from './types.js'
import { VERSIONS } from './versions/versions.js'
import { warnOfWriteOnly } from './write-only.js'

/**
 * Describes a router as an OpenAPI document. The same routes always give the same document.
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
  const { openapi: version = '3.1', edit } = info
  if (typeof version !== 'string' || !Object.hasOwn(VERSIONS, version)) {
    throw new TypeError(`openapi is '3.0', '3.1' or '3.2', not ${JSON.stringify(version)}.`)
  }
  const document = VERSIONS[version](describe(api, info))
  const edited = edit?.(document) ?? document
  if (typeof edited.openapi !== 'string') {
    throw new TypeError('edit() returns a whole document or nothing, and cannot be async.')
  }
  const unknown = edited.security
    ?.flatMap(Object.keys)
    .find((name) => !Object.hasOwn(edited.components.securitySchemes ?? {}, name))
  if (unknown !== undefined) {
    throw new TypeError(`security names "${unknown}". Describe that scheme in securitySchemes.`)
  }
  return edited
}

// The members of `OpenApiInfo` that are no part of the document's own `info`.
// prettier-ignore
const OPTIONS = new Set([
  'openapi', 'servers', 'tags', 'externalDocs', 'security', 'securitySchemes', 'edit', 'ui',
])

/** The document in OpenAPI 3.1, from which the other versions are made. */
function describe(api: RouteGroup, info: OpenApiInfo): OpenApiDocument {
  const routes = api.routes.filter(({ doc }) => !doc.hidden)
  const convert = createConverter()
  const security = rootSecurityOf(routes, info, convert)

  const byPath = [...pathsOf(routes)]
  const ids = operationIds(byPath.flatMap(([, methods]) => [...methods.values()].flat()))
  const paths = byPath.map(([path, methods]) => {
    const operations = [...methods].map(([method, variants]) => {
      const id = variants.map((variant) => ids.get(variant)).find(Boolean)
      const build = () => operationOf(variants, id, security, convert)
      return [method, naming([method], variants[0]!.route.path, build)] as const
    })
    return [path, Object.fromEntries(operations)] as const
  })
  for (const route of routes) warnOfWriteOnly(route, convert)

  const { resolved, schemas } = resolveComponents(Object.fromEntries(paths))
  const document = {
    openapi: '3.1.0',
    info: Object.fromEntries(Object.entries(info).filter(([key]) => !OPTIONS.has(key))),
    // OpenAPI's own default, which linters want to see written.
    servers: info.servers ?? [{ url: '/' }],
    tags: info.tags,
    externalDocs: info.externalDocs,
    security: security.required.length > 0 ? security.required : undefined,
    paths: resolved,
    components: {
      schemas,
      securitySchemes: security.schemes.size > 0 ? Object.fromEntries(security.schemes) : undefined,
    },
  }
  // A copy, so that changing the document changes nothing that the routes hold.
  return JSON.parse(JSON.stringify(document)) as OpenApiDocument
}
