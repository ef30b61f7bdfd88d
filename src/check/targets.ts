import type { MediaType, Operation, Parameter } from '../openapi/types.js'
import type { JsonSchema } from '../schema/json-schema/types.js'
import type { SecurityScheme } from '../step/declarations.js'
import type { Dice } from './generate/dice.js'
import type { Tools } from './generate/drafts.js'
import { documentOf, type ServedRoute } from './routes.js'
import { Validator } from './validator.js'

/** The values of one request, before they are written as text. */
export type Input = { readonly [Place in Parameter['in']]?: Record<string, unknown> } & {
  readonly body?: unknown
}

/** One way to call a route: one choice of its optional path groups, and one type of body. */
export interface Target extends Tools {
  readonly route: ServedRoute
  readonly method: string
  /** The segments of its path, as the document writes them: `['notes', '{id}']`. */
  readonly segments: readonly string[]
  readonly operation: Operation
  readonly body: { readonly type: string; readonly media: MediaType } | undefined
  /** The schemes of each way to be let in. One with no scheme needs no credentials. */
  readonly security: readonly (readonly SecurityScheme[])[]
  /** Of its `Input`. */
  readonly schema: JsonSchema
}

export function targetsOf(
  route: ServedRoute,
  dice: Dice,
  isSupplied: (parameter: Parameter, schemes: readonly SecurityScheme[]) => boolean,
): Target[] {
  const { paths, components } = documentOf(route.info)
  const validator = new Validator(components.schemas)
  return Object.entries(paths).flatMap(([template, item]) => {
    const operation = item[route.info.method]!
    const security = (operation.security ?? []).map((way) =>
      Object.keys(way).map((name) => components.securitySchemes![name]!),
    )
    const parameters = (operation.parameters ?? []).filter(
      (one) => !isSupplied(one, security.flat()),
    )
    const bodies = Object.entries(operation.requestBody?.content ?? {}).map(([type, media]) => ({
      type,
      media,
    }))
    const segments = template.split('/').filter(Boolean)
    const method = route.info.method.toUpperCase()
    return (bodies.length > 0 ? bodies : [undefined]).map((body) => {
      const schema = inputSchema(parameters, body, operation.requestBody?.required)
      return { route, method, segments, operation, body, security, schema, validator, dice }
    })
  })
}

function inputSchema(
  parameters: readonly Parameter[],
  body: Target['body'],
  needsBody = false,
): JsonSchema {
  const places = [...new Set(parameters.map((one) => one.in))].map((place) => {
    const fields = parameters
      .filter((one) => one.in === place)
      .map((one) => ({ ...one, schema: jsonSchemaOf(one) ?? one.schema ?? {} }))
    return { name: place, required: true, schema: objectOf(fields) }
  })
  if (!body) return objectOf(places)
  return objectOf([...places, { name: 'body', required: needsBody, schema: bodySchema(body) }])
}

/** The body's schema, with the media types of its files, which the document lists apart. */
function bodySchema({
  type,
  media: { schema, encoding },
}: NonNullable<Target['body']>): JsonSchema {
  if (schema.format === 'binary') return { ...schema, contentMediaType: type }
  if (!encoding) return schema
  const fields = Object.entries(encoding).map(([name, { contentType }]) => {
    const file = { contentMediaType: contentType?.split(', ') ?? [] }
    return [name, { ...file, items: file }]
  })
  return { allOf: [schema, { properties: Object.fromEntries(fields) }] }
}

/** The schema of the value, if a parameter is sent as JSON text. */
export function jsonSchemaOf({ content, schema }: Parameter): JsonSchema | undefined {
  return content?.['application/json']?.schema ?? (schema?.contentSchema as JsonSchema | undefined)
}

function objectOf(fields: { name: string; required?: boolean; schema: JsonSchema }[]): JsonSchema {
  return {
    type: 'object',
    properties: Object.fromEntries(fields.map(({ name, schema }) => [name, schema])),
    required: fields.filter(({ required }) => required).map(({ name }) => name),
    additionalProperties: false,
  }
}

export function isParameter(segment: string | undefined): boolean {
  return segment?.includes('{') === true
}

/** How many segments at the start of two paths are alike, taking any two parameters for one. */
export function sharedSegments(one: Target, other: Target): number {
  const shape = (segment?: string): string | undefined => segment?.replace(/{.*?}/g, '{}')
  const index = one.segments.findIndex(
    (segment, at) => shape(segment) !== shape(other.segments[at]),
  )
  return index < 0 ? one.segments.length : index
}
