import { isConcrete } from '../reply/media/choose-type.js'
import { assertStatus, isBodiless } from '../reply/statuses.js'
import type { ProblemIssue } from '../reply/problem.js'
import type { Events, Media } from '../reply/types.js'
import type { BodyKind } from '../reply/reply-value.js'
import { toSchema } from '../schema/codec.js'
import type { Schema } from '../schema/types.js'

/** A part of the request that a step reads. */
export interface InputDeclaration {
  readonly in: ProblemIssue['in']
  /** Absent for a body that is taken as bytes. */
  readonly schema?: Schema
  /** For a body, the media types accepted. */
  readonly types?: readonly string[]
  /** Whether only some alternatives of an `anyOf` read it, so that a request may leave it out. */
  readonly optional?: boolean
}

/** A reply that a route or a step may answer with. */
export interface ReplyDeclaration {
  readonly status: number
  readonly kind: BodyKind
  /** Of a JSON body, or of one event's data. */
  readonly schema?: Schema
  /** Of a `media` body, or of a JSON body that is not `application/json`. */
  readonly type?: string
  readonly headers?: Schema
  readonly description?: string
  /** Bodies by name, for the OpenAPI document. */
  readonly examples?: { readonly [name: string]: unknown }
}

/** An OpenAPI Security Scheme Object. */
export interface SecurityScheme {
  readonly type: 'apiKey' | 'http' | 'mutualTLS' | 'oauth2' | 'openIdConnect'
  readonly description?: string
  readonly name?: string
  readonly in?: 'query' | 'header' | 'cookie'
  readonly scheme?: string
  readonly bearerFormat?: string
  readonly flows?: object
  readonly openIdConnectUrl?: string
}

export interface SecurityOptions {
  /** Whether a request without credentials is served too. */
  readonly optional?: boolean
  readonly scopes?: readonly string[]
}

/** A security scheme that a step checks, under its name in the OpenAPI document. */
export interface SecurityDeclaration extends SecurityOptions {
  readonly name: string
  readonly scheme: SecurityScheme
}

/** The options of `.returns`. */
export interface ReturnsOptions {
  /** Makes an undeclared field, at any depth, a compile error. It is never sent either way. */
  readonly exact?: boolean
  /** Declares and checks reply headers. */
  readonly headers?: Schema
  /** Text for the OpenAPI document. */
  readonly description?: string
  /** The media type of a JSON body, such as `application/geo+json`. @default 'application/json' */
  readonly type?: string
  /** Bodies by name, for the OpenAPI document. */
  readonly examples?: { readonly [name: string]: unknown }
}

/** What `.returns` takes as a body. */
export type BodyDeclaration = Schema | Media | Events

/**
 * Declares a body that is not JSON. The type may be a range, such as `image/*`.
 *
 * @example
 * route.get('/report').returns(media('text/csv')).handler(() => 'id,name\n')
 */
export function media<Type extends `${string}/${string}`>(type: Type): Media<Type> {
  if (!/^[\w*!#$&^.+-]+\/[\w*!#$&^.+-]+(\s*;[\x20-\x7e]*)?$/.test(type)) {
    throw new TypeError(`media() takes a media type such as "text/csv", not "${type}".`)
  }
  return Object.freeze({ '~media': type })
}

/**
 * Declares a stream of server-sent events. Each event's data is checked like a body.
 *
 * @example
 * route.get('/ticks').returns(events(Tick)).handler(({ signal }) => reply.events(ticks(signal)))
 */
export function events<Data extends Schema>(schema: Data): Events<Data> {
  return Object.freeze({ '~events': toSchema(schema) as Data })
}

/** Adds what one call of `.returns` declares. */
export function addReturns(
  declared: readonly ReplyDeclaration[],
  args: readonly unknown[],
): readonly ReplyDeclaration[] {
  const [status, body, options] = (typeof args[0] === 'number' ? args : [200, ...args]) as [
    number,
    BodyDeclaration?,
    ReturnsOptions?,
  ]
  assertStatus(status)
  if (body !== undefined && isBodiless(status)) {
    throw new TypeError(`A ${status} reply cannot have a body.`)
  }
  const described = describeBody(status, body)
  const added: ReplyDeclaration = Object.freeze({
    status,
    ...described,
    ...(options?.type !== undefined && { type: jsonType(options.type, described.kind) }),
    ...(options?.examples && { examples: options.examples }),
    ...(options?.headers && { headers: toSchema(options.headers) }),
    ...(options?.description && { description: options.description }),
  })
  const twin = declared.find(
    ({ status, kind, type }) =>
      status === added.status && kind === added.kind && (kind === 'json' || type === added.type),
  )
  if (!twin) return [...declared, added]
  if (twin.type !== added.type) {
    throw new TypeError(`Status ${status} has two JSON bodies, and a reply could be either.`)
  }
  if (twin.schema === added.schema && twin.headers === added.headers) return declared
  throw new TypeError(`Status ${status} is declared twice, with different schemas.`)
}

function jsonType(type: string, kind: BodyKind): string {
  if (kind !== 'json') throw new TypeError('The option `type` is for a body that has a schema.')
  if (isConcrete(type)) return type
  throw new TypeError(`\`type\` is a media type such as "application/geo+json", not "${type}".`)
}

function describeBody(
  status: number,
  body: BodyDeclaration | undefined,
): Pick<ReplyDeclaration, 'kind' | 'schema' | 'type'> {
  if (body === undefined) return { kind: status < 400 ? 'empty' : 'problem' }
  const { '~media': type, '~events': data } = (body ?? {}) as Partial<Media & Events<Schema>>
  if (type) return { kind: 'media', type }
  if (data) return { kind: 'events', schema: data }
  return { kind: 'json', schema: toSchema(body as Schema) }
}
