import type { Converter } from '../schema/json-schema/converter.js'
import { groupBy } from '../schema/json-schema/group-by.js'
import { parametersOf } from './parameters.js'
import type { Variant } from './paths.js'
import { requestBodyOf } from './request-body.js'
import { responsesOf } from './responses.js'
import { requirementsOf, securityOf } from './security.js'
import type { Operation } from './types.js'

/** One method of one path. It has several routes if only `(int)` or a wildcard tells them apart. */
export function operationOf(variants: readonly Variant[], convert: Converter): Operation {
  const routes = variants.map(({ route }) => route)
  const docs = routes.map(({ doc }) => doc)
  const text = (key: 'summary' | 'description', separator: string): string | undefined =>
    [...new Set(docs.flatMap((doc) => doc[key] ?? []))].join(separator) || undefined
  const requirements = routes.flatMap((route) => requirementsOf(securityOf(route, convert)))
  const security = [...groupBy(requirements, (way) => JSON.stringify(way)).values()]

  return {
    summary: text('summary', ' / '),
    description: text('description', '\n\n'),
    tags: ifAny([...new Set(docs.flatMap((doc) => doc.tags ?? []))]),
    deprecated: docs.every((doc) => doc.deprecated) || undefined,
    parameters: ifAny(parametersOf(variants, convert)),
    requestBody: requestBodyOf(routes, convert),
    responses: responsesOf(variants, convert),
    security: requirements.some((way) => Object.keys(way).length > 0)
      ? security.map(([way]) => way!)
      : undefined,
  }
}

function ifAny<Item>(items: Item[]): Item[] | undefined {
  return items.length > 0 ? items : undefined
}
