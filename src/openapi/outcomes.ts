// All that one route may answer with.
import { titleOf } from '../reply/problem.js'
import type { RouteInfo } from '../router/types.js'
import type { Converter } from '../schema/json-schema/types.js'
import { propertiesOf, type Property } from '../schema/json-schema/inspect.js'
import { asJson } from '../schema/json-schema/notes.js'
import type { ReplyDeclaration } from '../step/declarations.js'
import { bytesOf, type Body } from './media-content.js'
import type { Variant } from './paths.js'
import { PROBLEM } from './problem-schema.js'

export interface Outcome {
  /** A status, a range such as `2XX`, or `default`. */
  readonly status: string
  readonly description: string
  readonly bodies: readonly Body[]
  readonly headers?: readonly Property[]
}

export const UNKNOWN: Body = ['*/*', { schema: {} }]

export function outcomesOf({ route, parameters }: Variant, convert: Converter): Outcome[] {
  const { inputs, inferred, errors } = route
  const declared = route.replies.map((reply) => ({
    status: String(reply.status),
    description: reply.description ?? titleOf(reply.status),
    bodies: bodiesOf(reply, route, convert).map((body) => withExamples(body, reply)),
    headers: reply.headers && propertiesOf(convert(reply.headers, 'output')),
  }))

  const hasBody = inputs.some((input) => input.in === 'body')
  const unreadable =
    hasBody || parameters.length > 0 || inputs.some((input) => input.in === 'query')
  const refusals = [
    ...(unreadable ? [400] : []),
    ...(inputs.some((input) => input.schema) ? [errors.invalidStatus] : []),
    ...(hasBody ? [413, 415] : []),
  ]
  const bodies = thrownBy(route, convert)
  const undeclared = 'A reply that the route does not declare'
  return [
    ...declared,
    ...ofFiles(route, declared),
    ...refusals.map((status) => ({ status: String(status), description: titleOf(status), bodies })),
    ...(inferred ? [{ status: '2XX', description: undeclared, bodies: [UNKNOWN] }] : []),
    { status: 'default', description: inferred ? 'Any other reply' : 'Any other error', bodies },
  ]
}

/** The body of an error that is thrown, which may have any status from 400. */
export function thrownBy(route: RouteInfo, convert: Converter): Body[] {
  return route.errors.forward ? [UNKNOWN] : [problemOf(route, convert)]
}

function problemOf({ errors: { formatted, schema } }: RouteInfo, convert: Converter): Body {
  if (!formatted) return ['application/problem+json', { schema: PROBLEM }]
  return ['application/json', { schema: schema ? convert(schema, 'output') : {} }]
}

function bodiesOf(reply: ReplyDeclaration, route: RouteInfo, convert: Converter): Body[] {
  const schema = reply.schema ? convert(reply.schema, 'output') : {}
  switch (reply.kind) {
    case 'empty':
      return []
    case 'json':
      return [[reply.type ?? 'application/json', { schema }]]
    case 'problem':
      return [problemOf(route, convert)]
    case 'media':
      return [mediaOf(reply, route)]
    case 'events': {
      // OpenAPI 3.1 can describe only the whole stream. This is `itemSchema` of 3.2.
      const data = { type: 'string', contentMediaType: 'application/json', contentSchema: schema }
      const event = { type: 'object', properties: { data }, required: ['data'] }
      return [['text/event-stream', { schema: { type: 'string' }, 'x-itemSchema': event }]]
    }
  }
}

/** Where JSON may come in its place, XML is text: orval reads all as bytes if one type is. */
function mediaOf({ status, type = '*/*' }: ReplyDeclaration, { replies }: RouteInfo): Body {
  const orJson = replies.some((other) => other.status === status && other.kind === 'json')
  const isXml = /^application\/(?:[^;]+\+)?xml\b/i.test(type)
  return orJson && isXml ? [type, { schema: { type: 'string' } }] : bytesOf(type)
}

function withExamples([type, media]: Body, { kind, examples = {} }: ReplyDeclaration): Body {
  const named = Object.entries(examples).map(([name, given]) => {
    const value = kind === 'events' ? `data: ${JSON.stringify(asJson(given))}\n\n` : asJson(given)
    return [name, { value }] as const
  })
  return [type, named.length > 0 ? { ...media, examples: Object.fromEntries(named) } : media]
}

/** A media body may be `reply.file`, whose other successes must not pass for the default problem. */
function ofFiles({ method, replies }: RouteInfo, declared: readonly Outcome[]): Outcome[] {
  const whole = replies.filter(({ status }) => status === 200)
  const isRead = method === 'get' || method === 'head'
  if (!isRead || !whole.some(({ kind }) => kind === 'media')) return []
  const unchanged = { status: '304', description: titleOf(304), bodies: [] }
  // Generators unite all successes, so a 206 that differs from the 200 would spoil their type.
  if (whole.some(({ kind }) => kind !== 'media')) return [unchanged]
  const bodies = declared.flatMap((outcome) => (outcome.status === '200' ? outcome.bodies : []))
  const description = 'If the body is a file: the range that was asked for'
  return [{ status: '206', description, bodies }, unchanged]
}
