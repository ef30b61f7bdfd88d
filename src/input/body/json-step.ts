import type { Reply } from '../../reply/types.js'
import { filePathOf, toSchema } from '../../schema/codec.js'
import type { AcceptedBody, Parsed, Schema } from '../../schema/types.js'
import type { Exchange } from '../../exchange/exchange.js'
import { andThen } from '../../primitives/maybe-promise.js'
import type { Step } from '../../step/types.js'
import { inputStep, lazyReader } from '../input-step.js'
import { readAbsent } from './absent.js'
import { declaredCharset, parseHeaderValue } from './header-value.js'
import { compressionOf } from './inflate.js'
import { decodeJson, isJsonType, parseJson, withinDepth } from './parse-json.js'
import { limitOf, type BodyOptions } from './body-options.js'
import { hasBody, Preparsed, readBody, refuseType } from './body-source.js'

const TYPES = Object.freeze(['application/json'])

/**
 * Checks a JSON body, and adds it as `body`. Any other type is a 415, so a form on another site
 * cannot post to it.
 *
 * @example
 * route.post('/users').use(Body({ name: string().required() }, { limit: 10_000 }))
 */
export function Body<Shape extends Schema>(
  shape: Shape,
  options: BodyOptions = {},
): Step<{}, { body: Parsed<Shape> }, { body: AcceptedBody<Shape> }, Reply.Invalid> {
  const schema = toSchema(shape)
  refuseFiles(schema)
  const [read, limit] = [lazyReader(schema, 'json'), limitOf('Body', options)]
  return inputStep('body', { in: 'body', schema, types: TYPES }, (exchange) => {
    if (!hasBody(exchange.request)) return readAbsent(read, schema)
    const label = charsetLabelOf(exchange)
    const { limits } = exchange.settings
    return andThen(readBody(exchange, limit ?? limits.body), (body) => {
      if (body instanceof Preparsed) return read(fromPreparsed(exchange, body))
      if (body.length === 0) return readAbsent(read, schema)
      return read(parseJson(decodeJson(body, declaredCharset(label)), limits))
    })
  })
}

function refuseFiles(schema: Schema): void {
  const path = filePathOf(schema)
  if (!path) return
  const what = path.length > 0 ? `"${path.join('.')}"` : 'its schema'
  throw new TypeError(
    `Body() reads JSON, which cannot hold a file, but ${what} is one. Use Form().`,
  )
}

function charsetLabelOf(exchange: Exchange): string | undefined {
  const header = exchange.request.headers['content-type']
  if (header === 'application/json' || header === 'application/json; charset=utf-8')
    return undefined
  const { type, parameters } = parseHeaderValue(header)
  return isJsonType(type) ? parameters.get('charset') : refuseType(exchange, TYPES)
}

function fromPreparsed({ request, settings }: Exchange, { value }: Preparsed): unknown {
  if (typeof value !== 'string') return withinDepth(value, settings.limits)
  // A text parser leaves JSON's text, and a JSON parser a string that is shorter by its quotes.
  const length = compressionOf(request) ? undefined : request.headers['content-length']
  const isText = Buffer.byteLength(value) === Number(length) || (!length && /^\s*[[{]/.test(value))
  return isText ? parseJson(value, settings.limits) : value
}
