import { checkedPrefix } from '../route/builder.js'
import { declarationsOf, ROUTE, type BuiltRoute, type HostName } from '../route/declaration.js'
import { joinPaths } from '../route/path.js'
import { warnOfMistakes } from '../route/warnings.js'
import { definitionOf, usable } from '../step/definition.js'
import { assertLogger, type Logger } from '../step/context/log.js'
import { standInFor } from '../step/stand-in.js'
import type { Limits } from '../exchange/limits.js'
import {
  errorSettings,
  limitSettings,
  mergeSettings,
  ROUTER,
  type ErrorOptions,
  type OwnSettings,
  type RouterConfig,
} from './config.js'
import { createCors, type CorsOptions } from './cors.js'
import { matchFallback, matchRequest, type Matcher } from './match.js'
import { Table } from './table.js'
import type { RouteInfo } from './types.js'

/** How a framework mounts routes. */
export interface Host {
  readonly name: HostName
  middleware(match: Matcher): object
}

/** The configuration of a router that holds `items` and says nothing else. */
export function configOf(items: readonly unknown[]): RouterConfig {
  return { items: items.map(itemOf), prefix: '', own: {} }
}

/** A router: the host's middleware, with the calls that give changed copies of it. */
export function createRouter(host: Host, config: RouterConfig): never {
  const table = new Table(config, host.name)
  const change = (changes: Partial<RouterConfig>): unknown =>
    createRouter(host, { ...config, ...changes })
  const set = (own: OwnSettings): unknown => change({ own: mergeSettings(config.own, own) })
  let routes: readonly RouteInfo[] | undefined

  const members = {
    [ROUTER]: config,
    add: (...items: unknown[]) => change({ items: [...config.items, ...items.map(itemOf)] }),
    prefix: (prefix: string) => change({ prefix: joinPaths(checkedPrefix(prefix), config.prefix) }),
    use: (step: unknown) => set(stepSettings(step)),
    errors: (options: ErrorOptions) => set(errorSettings(options)),
    limits: (limits: Partial<Limits>) => set(limitSettings(limits)),
    cors: (options?: CorsOptions) => set({ cors: createCors(options) }),
    logger: (logger: Logger | false) => {
      assertLogger(logger)
      return set({ logger })
    },
    override: (step: unknown, standIn: unknown) => set(overrideSettings(step, standIn)),
    fallback: host.middleware((request) => matchFallback(table, request)),
    get routes() {
      return (routes ??= Object.freeze(listRoutes(table)))
    },
  }
  const middleware = host.middleware((request) => matchRequest(table, request))
  // Not frozen as a whole, since tracing libraries mark the middleware that they wrap.
  const descriptors = Object.getOwnPropertyDescriptors(Object.freeze(members))
  return Object.defineProperties(middleware, descriptors) as never
}

function itemOf(item: unknown, index: number): BuiltRoute | RouterConfig {
  const known = item as { [ROUTE]?: BuiltRoute; [ROUTER]?: RouterConfig } | undefined
  const found = known?.[ROUTE] ?? known?.[ROUTER]
  if (found) return found
  const hint = Array.isArray(item)
    ? 'Spread an array: router(...routes).'
    : 'A route ends in .handler().'
  throw new TypeError(`Argument ${index + 1} of the router is not a route or a router. ${hint}`)
}

function stepSettings(step: unknown): OwnSettings {
  const steps = [usable(step)]
  warnOfMistakes("A router's step", steps)
  return { steps }
}

function overrideSettings(step: unknown, standIn: unknown): OwnSettings {
  const replaced = definitionOf(step, 'run')
  const gives = replaced.kind === 'service' || replaced.kind === 'provide' ? 'provide' : 'run'
  const given = definitionOf(standIn, gives)
  return { overrides: new Map([[replaced, standInFor(replaced, given)]]) }
}

function listRoutes(table: Table): RouteInfo[] {
  return table.placed.flatMap(({ route, endpoint: { path, settings } }) => {
    const { invalidStatus, errorFormat, forward } = settings
    const errors = { invalidStatus, formatted: !!errorFormat, schema: errorFormat?.schema, forward }
    const declarations = declarationsOf(route)
    return route.methods.map((method) => Object.freeze({ method, path, ...declarations, errors }))
  })
}
