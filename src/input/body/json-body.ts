import type { IncomingMessage } from 'node:http'
import type { Exchange } from '../../exchange/exchange.js'
import type { ValueCount } from '../value-count.js'
import { Preparsed } from './body-source.js'
import { declaredCharset, type HeaderValue } from './header-value.js'
import { compressionOf } from './decompress.js'
import { decodeJson, parseJson, withinDepth } from './parse-json.js'

/** The value of a body that is read as JSON, within the limits. */
export function parseJsonBody(
  { request, settings: { limits } }: Exchange,
  body: Buffer | Preparsed,
  { parameters }: HeaderValue,
  values: ValueCount | undefined,
): unknown {
  let text: string
  if (!(body instanceof Preparsed)) {
    text = decodeJson(body, declaredCharset(parameters.get('charset')))
  } else if (isUnparsed(body.value, request)) {
    text = body.value
  } else {
    values?.addParsed(body.value)
    return withinDepth(body.value, limits)
  }
  values?.addJson(text)
  return parseJson(text, limits)
}

/** A text parser leaves JSON's text, and a JSON parser a string that is shorter by its quotes. */
function isUnparsed(value: unknown, request: IncomingMessage): value is string {
  if (typeof value !== 'string') return false
  const length = compressionOf(request) ? undefined : request.headers['content-length']
  return Buffer.byteLength(value) === Number(length) || (!length && /^\s*[[{]/.test(value))
}
