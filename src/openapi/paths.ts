import type { Method } from '../route/declaration.js'
import { parsePath, type PathPart } from '../route/path.js'
import type { RouteInfo } from '../router/types.js'
import { groupBy } from '../schema/json-schema/group-by.js'

export interface PathParameter {
  readonly name: string
  /** Its name in the document, which another route on the same path may have chosen. */
  readonly alias: string
  readonly kind: 'text' | 'integer' | 'wildcard'
}

/** A route, with one choice of its optional groups. */
export interface Variant {
  readonly route: RouteInfo
  readonly template: string
  readonly parameters: readonly PathParameter[]
  /** What tells it from the route's longest path, such as `WithoutPage`. */
  readonly suffix: string
}

/**
 * Sorts routes by path and method. OpenAPI takes `/a/{id}` and `/a/{slug}` for one path, so the
 * first route names the parameters, and several may share an operation.
 */
export function pathsOf(routes: readonly RouteInfo[]): Map<string, Map<Method, Variant[]>> {
  const aliases = new Map<string, string[]>()
  const variants = routes.flatMap((route) => {
    const { variants, names, integers } = parsePath(route.path)
    const byShape = groupBy(variants, (parts) => templateOf(parts, []))
    return [...byShape].map(([shape, [parts = []]]): Variant => {
      const captures = parts.filter((part) => part.type !== 'text')
      const own = captures.map(({ name }) => name)
      if (!aliases.has(shape))
        aliases.set(
          shape,
          own.map((name) => name.replace(/[{}/?#]/g, '_')),
        )
      const shared = aliases.get(shape)!
      const parameters = captures.map(({ name, type }, index): PathParameter => {
        const kind = type === 'wildcard' ? type : integers.includes(name) ? 'integer' : 'text'
        return { name, alias: shared[index]!, kind }
      })
      const left = names.filter((name) => !own.includes(name)).map(capitalized)
      const suffix = left.length > 0 ? `Without${left.join('And')}` : ''
      return { route, template: templateOf(parts, shared), parameters, suffix }
    })
  })
  const byPath = [...groupBy(variants, ({ template }) => template)]
  return new Map(byPath.map(([path, all]) => [path, groupBy(all, ({ route }) => route.method)]))
}

function templateOf(parts: readonly PathPart[], names: readonly string[]): string {
  let index = 0
  const text = parts.map((part) =>
    part.type === 'text' ? part.value : `{${names[index++] ?? ''}}`,
  )
  return text.join('') || '/'
}

export function capitalized(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1)
}
