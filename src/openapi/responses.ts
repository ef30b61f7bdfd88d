import { takesHttpDate } from '../reply/headers.js'
import { isBodiless } from '../reply/statuses.js'
import type { Converter } from '../schema/json-schema/types.js'
import { groupBy } from '../schema/json-schema/group-by.js'
import { inAny, valuesOf } from '../schema/json-schema/inspect.js'
import { contentOf } from './media-content.js'
import { fieldOf } from './field-layout.js'
import { outcomesOf, thrownBy, UNKNOWN, type Outcome } from './outcomes.js'
import type { Variant } from './paths.js'
import type { Operation, Response } from './types.js'

/** The responses of an operation. A status that can come about in several ways is a union. */
export function responsesOf(
  variants: readonly Variant[],
  convert: Converter,
): Operation['responses'] {
  const routes = variants.map(({ route }) => route)
  const thrown = routes.flatMap((route) => thrownBy(route, convert))
  const inferred = routes.some((route) => route.inferred)
  const outcomes = variants.flatMap((variant) => outcomesOf(variant, convert))

  const responses = [...groupBy(outcomes, ({ status }) => status)].map(([status, ways]) => {
    // Once a status is listed, `default` no longer speaks for it.
    const bodies = [
      ...ways.flatMap((way) => way.bodies),
      ...(Number(status) >= 400 ? thrown : []),
      ...(inferred ? [UNKNOWN] : []),
    ]
    // The handler may send JSON of any shape, and the more exact media type would win over `*/*`.
    if (inferred && bodies.some(([type]) => type === 'application/json')) {
      bodies.push(['application/json', { schema: {} }])
    }
    const hasContent =
      bodies.length > 0 && routes[0]!.method !== 'head' && !isBodiless(Number(status))
    const response: Response = {
      description: [...new Set(ways.map((way) => way.description))].join('\n\n'),
      headers: headersOf(ways, inferred || Number(status) >= 400),
      content: hasContent ? contentOf(bodies) : undefined,
    }
    return [status, response] as const
  })
  return Object.fromEntries(responses)
}

function headersOf(ways: readonly Outcome[], hasOtherWays: boolean): Response['headers'] {
  const choices = [...ways.map(({ headers = [] }) => headers), ...(hasOtherWays ? [[]] : [])]
  const entries = inAny(choices, (name) => name.toLowerCase())
    .filter(({ name }) => name.toLowerCase() !== 'content-type')
    .map((property) => {
      const header = fieldOf(property)
      const isHttpDate =
        takesHttpDate(property.name) && valuesOf(property.schema, 'format').includes('date-time')
      return [
        property.name,
        isHttpDate ? { ...header, schema: { type: 'string' } } : header,
      ] as const
    })
  return entries.length > 0 ? Object.fromEntries(entries) : undefined
}
