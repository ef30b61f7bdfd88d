// A request has one `Authorization` header, however many steps read it.
import { isDeepStrictEqual } from 'node:util'
import type { RouteInfo } from '../router/types.js'
import type { Converter } from '../schema/json-schema/types.js'
import type { SecurityDeclaration, SecurityScheme } from '../step/declarations.js'
import { declaredIn } from './parameters.js'

/** The ways into a route, each with one declaration for each credential that a request carries. */
export function credentialsOf(route: RouteInfo, convert: Converter): SecurityDeclaration[][] {
  const isDeclared = route.security.some(({ scheme }) => usesAuthorization(scheme))
  const undeclared = isDeclared ? [] : readAuthorization(route, convert)
  return route.requirements.map((way) => [...withOneInHeader(way), ...undeclared])
}

/** A step's own scheme describes what its `Bearer()` reads, unless that would refuse it. */
function withOneInHeader(way: readonly SecurityDeclaration[]): SecurityDeclaration[] {
  const inHeader = way.filter(({ scheme }) => usesAuthorization(scheme))
  const plain = inHeader.filter(isPlain)
  const refusesBearer = plain.some(({ scheme }) => !sendsBearer(scheme))
  const own = inHeader.filter(
    (one) => !plain.includes(one) && !(refusesBearer && sendsBearer(one.scheme)),
  )
  if (plain.length === 0) return [...way]
  if (own.length === 0) return way.filter((one) => !inHeader.includes(one) || plain.includes(one))
  const optional = plain.every((one) => one.optional)
  return way.flatMap((one) => {
    if (own.includes(one)) return { ...one, optional: optional && one.optional !== false }
    return inHeader.includes(one) ? [] : one
  })
}

function usesAuthorization(scheme: SecurityScheme): boolean {
  if (scheme.type !== 'apiKey') return scheme.type !== 'mutualTLS'
  return scheme.in === 'header' && scheme.name?.toLowerCase() === 'authorization'
}

function sendsBearer({ type, scheme }: SecurityScheme): boolean {
  return type === 'http' ? scheme?.toLowerCase() === 'bearer' : type !== 'apiKey'
}

/** Whether it says no more than `Bearer()` does. */
function isPlain({ name, scheme, scopes }: SecurityDeclaration): boolean {
  const isWord = scheme.description?.toLowerCase() === `send "${name} <token>".`
  return !scopes?.length && (isWord || isDeepStrictEqual(scheme, { type: 'http', scheme: name }))
}

/** OpenAPI lets a client send `Authorization` only as a security scheme. */
function readAuthorization(route: RouteInfo, convert: Converter): SecurityDeclaration[] {
  const scheme = { type: 'apiKey', in: 'header', name: 'Authorization' } as const
  return declaredIn(route, 'header', convert)
    .filter(({ name }) => name.toLowerCase() === 'authorization')
    .map(({ required }) => ({ name: 'authorizationHeader', scheme, optional: !required }))
}
