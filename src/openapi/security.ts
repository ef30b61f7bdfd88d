import { isDeepStrictEqual } from 'node:util'
import type { RouteInfo } from '../router/types.js'
import { distinct } from '../schema/json-schema/any-of-all-of.js'
import { isRecord, type Converter } from '../schema/json-schema/types.js'
import { groupBy } from '../schema/json-schema/group-by.js'
import type { SecurityDeclaration, SecurityScheme } from '../step/declarations.js'
import { credentialsOf } from './authorization-header.js'
import { nameOf } from './operation-ids.js'
import { keyIn } from './parameters.js'
import type { OpenApiInfo, Parameter, Requirement } from './types.js'

/** What a document says of security as a whole. */
export interface Security {
  /** What is required in front of every route: any one of these, or nothing if there are none. */
  readonly required: readonly Requirement[]
  readonly schemes: ReadonlyMap<string, SecurityScheme>
}

/** Of two schemes with one name, one may only add to the other. */
export function rootSecurityOf(
  routes: readonly RouteInfo[],
  { security = [], securitySchemes = {} }: OpenApiInfo,
  convert: Converter,
): Security {
  const schemes = new Map(Object.entries(securitySchemes))
  const owners = new Map<string, string>()
  for (const route of routes) {
    for (const { name, scheme } of credentialsOf(route, convert).flat()) {
      const known = schemes.get(name)
      if (known && includes(known, scheme)) continue
      if (known && !includes(scheme, known)) {
        throw new TypeError(
          `${owners.get(name) ?? 'securitySchemes'} and ${nameOf(route)} have different security ` +
            `schemes that are both named "${name}". Give each its own name.`,
        )
      }
      schemes.set(name, scheme)
      owners.set(name, nameOf(route))
    }
  }
  const isWay = (way: object): boolean => isRecord(way) && Object.values(way).every(Array.isArray)
  if (!Array.isArray(security) || !security.every(isWay)) {
    throw new TypeError('security is a list of schemes with their scopes: [{ bearer: [] }].')
  }
  return { required: security, schemes }
}

function includes(whole: SecurityScheme, part: SecurityScheme): boolean {
  return isDeepStrictEqual({ ...whole, ...part }, { ...whole })
}

/** An operation's `security` replaces the root's, so it must repeat it. Without one it inherits. */
export function securityOf(
  routes: readonly RouteInfo[],
  { required }: Security,
  convert: Converter,
): Requirement[] | undefined {
  const own = routes.flatMap((route) => credentialsOf(route, convert))
  if (own.every((way) => way.length === 0)) return required.length > 0 ? undefined : []
  const inFront = (required.length > 0 ? required : [{}]).map((way) =>
    Object.entries(way).map(([name, scopes]) => ({ name, scopes })),
  )
  return distinct(inFront.flatMap((first) => own.flatMap((way) => waysTo([...first, ...way]))))
}

/** The ways to satisfy all declarations: with and without each that is optional. */
function waysTo(declarations: readonly Omit<SecurityDeclaration, 'scheme'>[]): Requirement[] {
  let ways: Requirement[] = [{}]
  for (const [name, same] of groupBy(declarations, ({ name }) => name)) {
    const scopes = [...new Set(same.flatMap((one) => one.scopes ?? []))]
    const optional = same.every((one) => one.optional)
    ways = ways.flatMap((way) => [{ ...way, [name]: scopes }, ...(optional ? [way] : [])])
  }
  return ways
}

/** Whether a parameter is an API key that `ways` already ask for. */
export function isCredential(
  parameter: Parameter,
  ways: readonly Requirement[],
  { schemes }: Security,
): boolean {
  const keyOf = keyIn(parameter.in)
  return ways.flatMap(Object.keys).some((name) => {
    const scheme = schemes.get(name)
    return scheme?.in === parameter.in && keyOf(scheme.name ?? '') === keyOf(parameter.name)
  })
}
