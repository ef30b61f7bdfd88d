import { nameOf, naming, type BuiltRoute, type HostName } from '../route/declaration.js'
import { joinPaths, parsePath, type PathPart } from '../route/path.js'
import { warnOfClashes } from '../route/warnings.js'
import {
  DEFAULT_SETTINGS,
  mergeSettings,
  type RouterConfig,
  type RouterSettings,
} from './config.js'
import { Endpoint } from './endpoint.js'
import type { Target } from './target.js'
import { Trie } from './trie.js'

/** One variant of an endpoint's path. */
export interface Entry {
  readonly endpoint: Endpoint
  readonly captures: readonly Exclude<PathPart, { type: 'text' }>[]
}

/** All the routes of a router and of those nested in it, indexed by path and method. */
export class Table {
  readonly placed: { route: BuiltRoute; endpoint: Endpoint }[] = []
  readonly #routes = new Trie<Entry>()
  readonly #areas = new Trie<RouterSettings>()
  readonly #settings: RouterSettings

  constructor(
    config: RouterConfig,
    private readonly host: HostName,
  ) {
    this.#settings = this.#addRouter([config], '', DEFAULT_SETTINGS)
  }

  /** The best route for a method, in upper case. GET serves HEAD. */
  find(method: string, { path, exact }: Target, captured: string[]): Entry | undefined {
    return this.#routes.find(path, 0, captured, (entries) => {
      const entry = entries.get(method) ?? (method === 'HEAD' ? entries.get('GET') : undefined)
      return exact && !entry?.endpoint.matches(exact) ? undefined : entry
    })
  }

  /** Every method that a path is served with, and the endpoint that serves it. */
  methodsAt({ path, exact }: Target): Map<string, Endpoint> {
    const methods = new Map<string, Endpoint>()
    this.#routes.find(path, 0, [], (entries) => {
      for (const [method, { endpoint }] of entries) {
        if (exact && !endpoint.matches(exact)) continue
        if (!methods.has(method)) methods.set(method, endpoint)
        if (method === 'GET' && !entries.has('HEAD') && !methods.has('HEAD')) {
          methods.set('HEAD', endpoint)
        }
      }
      return undefined
    })
    return methods
  }

  /** For a path with no route: the settings of the router with the longest prefix of it. */
  settingsAt(path: string): RouterSettings {
    return this.#areas.find(path, 0, [], (values) => values.get('')) ?? this.#settings
  }

  #addRouter(routers: RouterConfig[], outerPrefix: string, outer: RouterSettings): RouterSettings {
    const config = routers.at(-1)!
    const prefix = config.prefix ? joinPaths(outerPrefix, config.prefix) : outerPrefix
    const settings = mergeSettings(outer, config.own)
    if (config.prefix) this.#addArea(prefix, settings)
    for (const item of config.items) {
      if ('items' in item) this.#addRouter([...routers, item], prefix, settings)
      else this.#addRoute(item, prefix, settings, routers)
    }
    return settings
  }

  #addArea(prefix: string, settings: RouterSettings): void {
    const area = joinPaths(prefix, '{/*"rest of the path"}')
    const { variants, integers } = naming(['prefix'], prefix, () => parsePath(area))
    for (const parts of variants) {
      const { values } = this.#areas.at(parts, integers)
      if (!values.has('')) values.set('', settings)
    }
  }

  #addRoute(
    route: BuiltRoute,
    prefix: string,
    settings: RouterSettings,
    routers: RouterConfig[],
  ): void {
    const path = joinPaths(prefix, route.path)
    naming(route.methods, path, () => {
      if (route.host && route.host !== this.host) {
        throw new TypeError(`This route is for ${route.host}, but the router is for ${this.host}.`)
      }
      const parsed = path === route.path ? route.parsed : parsePath(path)
      if (settings.steps.length > 0) {
        warnOfClashes(nameOf(route.methods, route.path), [...settings.steps, ...route.steps])
      }
      const guarded = { ...route, routerSteps: settings.steps }
      const endpoint = new Endpoint(guarded, path, parsed, settings, routers)
      this.placed.push({ route: guarded, endpoint })
      for (const parts of parsed.variants) {
        const { values } = this.#routes.at(parts, parsed.integers)
        const entry = { endpoint, captures: parts.filter((part) => part.type !== 'text') }
        for (const method of route.methods.map((name) => name.toUpperCase())) {
          const taken = values.get(method)?.endpoint
          if (!taken) values.set(method, entry)
          else if (taken !== endpoint) throw new TypeError(`It duplicates ${method} ${taken.path}.`)
        }
      }
    })
  }
}
