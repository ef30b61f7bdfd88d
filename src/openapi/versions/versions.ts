import { distinct } from '../../schema/json-schema/any-of-all-of.js'
import type { MediaType, OpenApiDocument, Operation, Requirement, Version } from '../types.js'
import { toSchema30 } from './schema-3.0.js'

/** Each turns a document of OpenAPI 3.1, which it may change, into one of its own version. */
export const VERSIONS: Record<Version, (document: OpenApiDocument) => OpenApiDocument> = {
  '3.0': toVersion30,
  '3.1': (document) => document,
  '3.2': toVersion32,
}

function toVersion32(document: OpenApiDocument): OpenApiDocument {
  for (const holder of operationsIn(document.paths).flatMap(schemaHoldersOf)) {
    if (!holder['x-itemSchema']) continue
    holder.itemSchema = holder['x-itemSchema']
    delete holder['x-itemSchema']
    // It would now describe the list of all events. Without one, orval parses the stream as JSON.
    holder.schema = {}
  }
  return { ...document, openapi: '3.2.0' }
}

function toVersion30(document: OpenApiDocument): OpenApiDocument {
  const { schemas, securitySchemes = {} } = document.components
  const operations = operationsIn(document.paths)
  for (const [name, schema] of Object.entries(schemas)) schemas[name] = toSchema30(schema)
  for (const holder of operations.flatMap(schemaHoldersOf)) {
    holder.schema &&= toSchema30(holder.schema)
    if (holder['x-itemSchema']) holder['x-itemSchema'] = toSchema30(holder['x-itemSchema'])
  }

  // 3.0 knows no client certificates, and scopes only for OAuth and OpenID Connect.
  const loosened = (way: Requirement): Requirement => {
    const kept = Object.entries(way).flatMap(([name, scopes]) => {
      const type = securitySchemes[name]?.type
      return type === 'mutualTLS'
        ? []
        : [[name, type === 'http' || type === 'apiKey' ? [] : scopes]]
    })
    return Object.fromEntries(kept)
  }
  for (const guarded of [document, ...operations]) {
    if (guarded.security) guarded.security = distinct(guarded.security.map(loosened))
  }
  for (const [name, { type }] of Object.entries(securitySchemes)) {
    if (type === 'mutualTLS') delete securitySchemes[name]
  }
  return { ...document, openapi: '3.0.3', info: toInfo30(document.info) }
}

function toInfo30({ summary, license, ...info }: OpenApiDocument['info']): OpenApiDocument['info'] {
  const { identifier, ...named } = license ?? { name: '' }
  const isOneLicense = identifier !== undefined && /^[\w.-]+$/.test(identifier)
  const link = isOneLicense && { url: `https://spdx.org/licenses/${identifier}.html` }
  return {
    ...info,
    ...(summary && { description: [summary, info.description].filter(Boolean).join('\n\n') }),
    ...(license && { license: { ...link, ...named } }),
  }
}

/** The operations of some paths, with those of their callbacks. */
function operationsIn(paths: OpenApiDocument['paths']): Operation[] {
  return Object.values(paths)
    .flatMap((methods) => Object.values(methods))
    .flatMap((one) => [one, ...Object.values(one.callbacks ?? {}).flatMap(operationsIn)])
}

/** The parameters, headers and media types of an operation: all that may have a `schema`. */
function schemaHoldersOf({
  parameters = [],
  requestBody,
  responses,
}: Operation): Partial<MediaType>[] {
  const replies = Object.values(responses ?? {})
  const fields = [...parameters, ...replies.flatMap((one) => Object.values(one.headers ?? {}))]
  const bodies = [...parameters, requestBody, ...replies].flatMap((one) =>
    Object.values(one?.content ?? {}),
  )
  return [...fields, ...bodies]
}
