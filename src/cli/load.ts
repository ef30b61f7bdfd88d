import { statSync } from 'node:fs'
import { resolve } from 'node:path'
import { createJiti } from 'jiti'
import { isRouter } from '../check/routes.js'
import { ROUTER, type RouterConfig } from '../router/config.js'
import type { RouteGroup } from '../router/types.js'
import { isRecord } from '../schema/json-schema/types.js'
import { UsageError, type Loaded } from './command.js'

/** Runs a module, and finds its router: the export `name`, the default one, or the outermost. */
export async function load(file: string, name: string | undefined): Promise<Loaded> {
  const path = resolve(file)
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) {
    throw new UsageError(`There is no file ${file}.`)
  }
  const exports = await exportsOf(path).catch((error: unknown) => {
    throw new UsageError(`${file} could not be loaded.\n${explain(error)}`)
  })
  const routers = Object.keys(exports).filter((key) => isRouter(exports[key]))
  if (routers.length === 0) {
    throw new UsageError(`${file} exports no router. Add: export const api = router(...)`)
  }
  const all = routers.map((key) => exports[key] as RouteGroup)
  const outermost = routers.filter((_, at) => all.every((other) => holds(all[at]!, other)))
  const isOne = new Set(outermost.map((key) => exports[key])).size === 1
  const chosen =
    name ?? (routers.includes('default') ? 'default' : isOne ? outermost[0] : undefined)
  if (chosen === undefined || !routers.includes(chosen)) {
    throw new UsageError(`Choose a router of ${file} with --export: ${routers.join(', ')}.`)
  }
  return { file, api: exports[chosen] as RouteGroup, exports }
}

async function exportsOf(path: string): Promise<Record<string, unknown>> {
  const jiti = createJiti(path, { interopDefault: false, tsconfigPaths: true })
  const loaded = await jiti.import<Record<string, unknown>>(path)
  // CommonJS: `module.exports` is the router itself, or is the `default` that holds the rest.
  if (isRouter(loaded)) return { default: loaded }
  const inner = loaded?.default
  return isRecord(inner) ? { ...loaded, ...inner } : { ...loaded }
}

/** The error, without the frames of Node and of the loader. */
function explain(error: unknown): string {
  const lines = String((error as Error | undefined)?.stack ?? error).split('\n')
  return lines
    .filter((line) => !/^\s+at .*(node:|node_modules|<anonymous>\)?$)/.test(line))
    .join('\n')
}

function holds(outer: RouteGroup, inner: RouteGroup): boolean {
  const routesIn = ({ items }: RouterConfig): unknown[] =>
    items.flatMap((item) => ('items' in item ? routesIn(item) : [item]))
  const [own, wanted] = [outer, inner].map((api) => routesIn((api as never)[ROUTER]))
  return wanted!.every((route) => own!.includes(route))
}
