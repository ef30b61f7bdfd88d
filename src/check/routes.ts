import { openapi } from '../openapi/document.js'
import type { OpenApiDocument } from '../openapi/types.js'
import { ROUTER, type RouterConfig } from '../router/config.js'
import type { Endpoint } from '../router/endpoint.js'
import { Table } from '../router/table.js'
import type { RouteGroup, RouteInfo } from '../router/types.js'
import { reached, type StepDefinition } from '../step/definition.js'

/** One method of one route, in the router that serves it. */
export interface ServedRoute {
  /** Such as `POST /notes`. */
  readonly name: string
  readonly info: RouteInfo
  /** Whether `.override` has replaced a step that checks credentials by one that does not. */
  readonly lostGuard: boolean
  /** Whether a request for this path comes here, and not to a more exact route. */
  serves(path: string): boolean
}

type Mountable = RouteGroup & { [ROUTER]?: RouterConfig; fallback?: () => unknown }

export function isRouter(value: unknown): value is RouteGroup {
  return typeof value === 'function' && ROUTER in value
}

/** Koa's middleware takes two arguments, and Express's three. */
export function isKoa(api: RouteGroup): boolean {
  return (api as Mountable).fallback!.length !== 3
}

function nameOf({ method, path }: RouteInfo): string {
  return `${method.toUpperCase()} ${path}`
}

/** The document of one route alone. So a hidden route has one, and no two share an operation. */
export function documentOf(route: RouteInfo): OpenApiDocument {
  const group = { routes: [{ ...route, doc: {} }] } as unknown as RouteGroup
  return openapi(group, { title: '', version: '' })
}

export function routesOf(api: RouteGroup): ServedRoute[] {
  const table = new Table((api as Mountable)[ROUTER]!, isKoa(api) ? 'Koa' : 'Express')
  const endpoints = table.placed.flatMap(({ route, endpoint }) => route.methods.map(() => endpoint))
  return api.routes.map((info, index) => ({
    name: nameOf(info),
    info,
    lostGuard: lostGuard(endpoints[index]!),
    serves(path) {
      const wanted = { path: path.replace(/\/$/, ''), exact: undefined }
      return table.find(info.method.toUpperCase(), wanted, [])?.endpoint === endpoints[index]
    },
  }))
}

function lostGuard({ chain, settings }: Endpoint): boolean {
  const guards = (step: StepDefinition): boolean =>
    reached([step]).some(({ security }) => security.some(({ optional }) => !optional))
  return reached([...(chain.routerSteps ?? []), ...chain.steps]).some((step) => {
    const standIn = settings.overrides.get(step)
    return standIn !== undefined && guards(step) && !guards(standIn)
  })
}
