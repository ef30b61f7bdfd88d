// The routers around an API give it a prefix, steps and error settings that its own value does not show.
import { posix } from 'node:path'
import { joinPaths } from '../route/path.js'
import { mergeSettings, ROUTER, type ErrorOptions, type RouterConfig } from '../router/config.js'
import type { RouteGroup } from '../router/types.js'
import { defineStep } from '../step/definition.js'

interface Router extends RouteGroup {
  readonly [ROUTER]: RouterConfig
  errors(options: ErrorOptions): Router
  use(step: object): Router
}

interface Placement {
  /** The API, with the steps and error settings that it is served with. */
  readonly api: RouteGroup
  /** Where its paths start, relative to the innermost of the routers. */
  readonly root: string
}

/** Finds `api` as near as it stands to a route inside `routers`, which are listed outermost first. */
export function placementOf(api: RouteGroup, routers: readonly RouterConfig[]): Placement {
  for (let depth = routers.length - 1; isRouter(api) && depth >= 0; depth--) {
    const own = api[ROUTER]
    const found = wayTo(own, routers[depth]!)
    if (!found) continue
    const way = [...routers.slice(0, depth), ...found]
    const settings = way.map((router) => router.own).reduce(mergeSettings)
    const { invalidStatus, forward, errorFormat, steps = [] } = settings
    const guarded = api.use(defineStep({ kind: 'run', uses: steps, call: () => undefined }))
    const start = prefixOf(way).slice(0, -own.prefix.replace(/\/$/, '').length || undefined)
    return {
      api: guarded.errors({ invalidStatus, forward, ...errorFormat }),
      root: posix.relative(prefixOf(routers), start || '/') || '.',
    }
  }
  return { api, root: '.' }
}

function isRouter(api: RouteGroup): api is Router {
  return ROUTER in api && 'errors' in api
}

/** The routers from `from` down to `api`, or to what `.add()`, `.prefix()` and the like made of it. */
function wayTo(api: RouterConfig, from: RouterConfig): RouterConfig[] | undefined {
  const holdsAll = api.items.every((item, index) => from.items[index] === item)
  if (holdsAll && from.prefix.endsWith(api.prefix)) return [from]
  for (const item of from.items) {
    const way = 'items' in item && wayTo(api, item)
    if (way) return [from, ...way]
  }
  return undefined
}

function prefixOf(routers: readonly RouterConfig[]): string {
  return routers.reduce((path, { prefix }) => joinPaths(path, prefix), '/')
}
