import type { RouteInfo } from '../router/types.js'
import { groupBy } from '../schema/json-schema/group-by.js'
import { unusedName } from '../schema/json-schema/naming.js'
import { capitalized, type Variant } from './paths.js'

/** One route may become several operations. The first keeps its `operationId`; others add to it. */
export function operationIds(variants: readonly Variant[]): Map<Variant, string> {
  const byId = groupBy(
    variants.filter(({ route }) => route.doc.operationId),
    ({ route }) => route.doc.operationId!,
  )
  const taken = new Set(byId.keys())
  const ids = new Map<Variant, string>()
  for (const [id, group] of byId) {
    const first = group.find(({ suffix }) => !suffix) ?? group[0]!
    for (const variant of group) {
      const { route, suffix } = variant
      if (route.doc !== first.route.doc) {
        throw new TypeError(
          `${nameOf(first.route)} and ${nameOf(route)} have the same operationId, "${id}".`,
        )
      }
      const method = route.method === first.route.method ? '' : capitalized(route.method)
      const unique = variant === first ? id : unusedName(id + method + suffix, taken)
      taken.add(unique)
      ids.set(variant, unique)
    }
  }
  return ids
}

export function nameOf({ method, path }: RouteInfo): string {
  return `${method.toUpperCase()} ${path}`
}
