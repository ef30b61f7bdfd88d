import { isDeepStrictEqual } from 'node:util'
import type { RouteInfo } from '../router/types.js'
import type { Converter } from '../schema/json-schema/converter.js'
import { groupBy } from '../schema/json-schema/group-by.js'
import type { SecurityDeclaration, SecurityScheme } from '../step/declarations.js'
import { nameOf } from './operation-ids.js'
import { declaredIn } from './parameters.js'
import type { Requirement } from './types.js'

/** What a route checks, with one declaration for each credential that a request carries. */
export function securityOf(route: RouteInfo, convert: Converter): SecurityDeclaration[] {
  const { security } = route
  const inHeader = security.filter(({ scheme }) => usesAuthorization(scheme))
  if (inHeader.length === 0) return [...security, ...readAuthorization(route, convert)]

  // There is one `Authorization` header, so a step's own scheme describes what `Bearer()` reads.
  const plain = inHeader.filter(isPlain)
  if (plain.length === 0 || plain.length === inHeader.length) return [...security]
  const optional = plain.every((one) => one.optional)
  return security.flatMap((one) => {
    if (plain.includes(one)) return []
    return inHeader.includes(one) ? { ...one, optional: optional && one.optional !== false } : one
  })
}

function usesAuthorization(scheme: SecurityScheme): boolean {
  if (scheme.type !== 'apiKey') return scheme.type !== 'mutualTLS'
  return scheme.in === 'header' && scheme.name?.toLowerCase() === 'authorization'
}

/** Whether it says no more than `Bearer()` does. */
function isPlain({ name, scheme, scopes }: SecurityDeclaration): boolean {
  return !scopes?.length && isDeepStrictEqual(scheme, { type: 'http', scheme: name })
}

/** OpenAPI lets a client send `Authorization` only as a security scheme. */
function readAuthorization(route: RouteInfo, convert: Converter): SecurityDeclaration[] {
  const scheme = { type: 'apiKey', in: 'header', name: 'Authorization' } as const
  return declaredIn(route, 'header', convert)
    .filter(({ name }) => name.toLowerCase() === 'authorization')
    .map(({ required }) => ({ name: 'authorizationHeader', scheme, optional: !required }))
}

/** The ways to satisfy all declarations: with and without each that is optional. */
export function requirementsOf(declarations: readonly SecurityDeclaration[]): Requirement[] {
  let ways: Requirement[] = [{}]
  for (const [name, same] of groupBy(declarations, ({ name }) => name)) {
    const scopes = [...new Set(same.flatMap((one) => one.scopes ?? []))]
    const optional = same.every((one) => one.optional)
    ways = ways.flatMap((way) => [{ ...way, [name]: scopes }, ...(optional ? [way] : [])])
  }
  return ways
}

/** The schemes by name. Of two with one name, one may only add to the other. */
export function schemesOf(
  routes: readonly RouteInfo[],
  convert: Converter,
): Record<string, SecurityScheme> | undefined {
  const found = new Map<string, { scheme: SecurityScheme; route: RouteInfo }>()
  for (const route of routes) {
    for (const { name, scheme } of securityOf(route, convert)) {
      const known = found.get(name)
      if (known && includes(known.scheme, scheme)) continue
      if (known && !includes(scheme, known.scheme)) {
        throw new TypeError(
          `${nameOf(known.route)} and ${nameOf(route)} have different security schemes that are ` +
            `both named "${name}". Give each its own name.`,
        )
      }
      found.set(name, { scheme, route })
    }
  }
  if (found.size === 0) return undefined
  return Object.fromEntries([...found].map(([name, { scheme }]) => [name, scheme]))
}

function includes(whole: SecurityScheme, part: SecurityScheme): boolean {
  return isDeepStrictEqual({ ...whole, ...part }, { ...whole })
}
