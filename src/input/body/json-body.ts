import type { Exchange } from '../../exchange/exchange.js'
import { Preparsed } from './body-source.js'
import { declaredCharset, type HeaderValue } from './header-value.js'
import { compressionOf } from './inflate.js'
import { decodeJson, parseJson, withinDepth } from './parse-json.js'

/** The value of a body that is read as JSON. */
export function parseJsonBody(
  exchange: Exchange,
  body: Buffer | Preparsed,
  { parameters }: HeaderValue,
): unknown {
  if (body instanceof Preparsed) return fromPreparsed(exchange, body)
  const text = decodeJson(body, declaredCharset(parameters.get('charset')))
  return parseJson(text, exchange.settings.limits)
}

function fromPreparsed({ request, settings }: Exchange, { value }: Preparsed): unknown {
  if (typeof value !== 'string') return withinDepth(value, settings.limits)
  // A text parser leaves JSON's text, and a JSON parser a string that is shorter by its quotes.
  const length = compressionOf(request) ? undefined : request.headers['content-length']
  const isText = Buffer.byteLength(value) === Number(length) || (!length && /^\s*[[{]/.test(value))
  return isText ? parseJson(value, settings.limits) : value
}
