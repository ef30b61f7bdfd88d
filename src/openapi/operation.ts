import type { Converter } from '../schema/json-schema/types.js'
import { withMembers } from './own-members.js'
import { parametersOf } from './parameters.js'
import type { Variant } from './paths.js'
import { requestBodyOf } from './request-body.js'
import { responsesOf } from './responses.js'
import { isCredential, securityOf, type Security } from './security.js'
import type { Operation } from './types.js'

/** One method of one path. It has several routes if only `(int)` or a wildcard tells them apart. */
export function operationOf(
  variants: readonly Variant[],
  operationId: string | undefined,
  root: Security,
  convert: Converter,
): Operation {
  const routes = variants.map(({ route }) => route)
  const docs = routes.map(({ doc }) => doc)
  const text = (key: 'summary' | 'description', separator: string): string | undefined =>
    [...new Set(docs.flatMap((doc) => doc[key] ?? []))].join(separator) || undefined
  const security = securityOf(routes, root, convert)
  const parameters = parametersOf(variants, convert).filter(
    (parameter) => !isCredential(parameter, security ?? root.required, root),
  )

  const operation: Operation = {
    operationId,
    summary: text('summary', ' / '),
    description: text('description', '\n\n'),
    tags: ifAny([...new Set(docs.flatMap((doc) => doc.tags ?? []))]),
    deprecated: docs.every((doc) => doc.deprecated) || undefined,
    parameters: ifAny(parameters),
    requestBody: requestBodyOf(routes, convert),
    responses: responsesOf(variants, convert),
    security,
  }
  return docs.reduce((sum, { openapi = {} }) => withMembers(sum, openapi, convert), operation)
}

function ifAny<Item>(items: Item[]): Item[] | undefined {
  return items.length > 0 ? items : undefined
}
