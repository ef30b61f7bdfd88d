import { fieldNamesOf } from '../../schema/codec.js'
import type { Exchange } from '../../exchange/exchange.js'
import type { Limits } from '../../exchange/limits.js'
import { UTF8 } from '../charset.js'
import { addFieldAt, pathOf, tooManyFields, type Fields } from '../field-tree.js'
import { parseUrlEncoded } from '../url-encoded.js'
import { bodyError, malformed, orMalformed } from './body-errors.js'
import { declaredCharset, type HeaderValue } from './header-value.js'
import { withinDepth } from './parse-json.js'
import { MultipartForm, type FormReaders } from './multipart.js'
import { readParts } from './read-parts.js'
import { hasBody, Preparsed, readBody, streamBody } from './body-source.js'
import { FORM_TYPES, MULTIPART, takesType, URL_ENCODED } from './body-types.js'

export { MULTIPART, URL_ENCODED }

// The HTML standard has browsers fill in a hidden field of this name.
const CHARSET_FIELD = /(?:^|&)_charset_=([\w-]+)/

const readersByRoute = new WeakMap<object, FormReaders>()
const multipartForms = new WeakMap<Exchange, Promise<Fields>>()

/** The tree of a form's fields. */
export async function readForm(
  exchange: Exchange,
  header: HeaderValue,
  limit: number | undefined,
): Promise<Fields> {
  const { request, settings } = exchange
  // A form that has only unticked boxes has no bytes, but is still a form.
  if (!hasBody(request)) return {}
  if (header.type === URL_ENCODED) {
    return readUrlEncoded(exchange, header, limit ?? settings.limits.body)
  }

  let form = multipartForms.get(exchange)
  form ??= readMultipart(exchange, header, limit ?? settings.limits.multipart)
  multipartForms.set(exchange, form)
  return form
}

async function readUrlEncoded(
  exchange: Exchange,
  { parameters }: HeaderValue,
  limit: number,
): Promise<Fields> {
  const { limits } = exchange.settings
  const { names } = readersOf(exchange)
  const body = await readBody(exchange, limit)
  if (body instanceof Preparsed && typeof body.value !== 'string') {
    return fromPreparsed(body.value as object, names, limits)
  }
  if (body instanceof Preparsed) {
    const text = Buffer.from(body.value as string).toString('latin1')
    return orMalformed(parseUrlEncoded(text, names, limits))
  }
  // A form that was saved as a file may have a byte-order mark and a last line break.
  const text = body.toString('latin1').replace(/^\xef\xbb\xbf|\r?\n$/g, '')
  const charset = declaredCharset(parameters.get('charset') ?? CHARSET_FIELD.exec(text)?.[1])
  return orMalformed(parseUrlEncoded(text, names, limits, charset))
}

/** A simple parser, such as `express.urlencoded({ extended: false })`, leaves brackets in names. */
function fromPreparsed(parsed: object, names: readonly string[], limits: Limits): Fields {
  const fields: Fields = {}
  if (countValues(withinDepth(parsed, limits)) > limits.fields) {
    throw bodyError(400, tooManyFields(limits).issues)
  }
  for (const [name, held] of Object.entries(parsed ?? {}) as [string, unknown][]) {
    const path = pathOf(name, names)
    const values: unknown[] = Array.isArray(held) && path.length > 1 ? held : [held]
    for (const value of values) addFieldAt(fields, path, value)
  }
  return withinDepth(fields, limits)
}

function countValues(tree: unknown): number {
  if (typeof tree !== 'object' || tree === null) return 1
  return Object.values(tree).reduce((count: number, value) => count + countValues(value), 0)
}

async function readMultipart(
  exchange: Exchange,
  { parameters }: HeaderValue,
  limit: number,
): Promise<Fields> {
  const body = await streamBody(exchange, limit)
  try {
    const boundary = parameters.get('boundary') ?? ''
    if (!/^[ -~]{1,200}$/.test(boundary)) {
      throw malformed('syntax', 'The Content-Type has no valid boundary. Let the client set it.')
    }
    const charset = declaredCharset(parameters.get('charset')) ?? UTF8
    const form = new MultipartForm(exchange, readersOf(exchange), charset)
    await readParts(body, boundary, (headers) => form.open(headers))
    return form.fields
  } finally {
    body.destroy()
  }
}

/** A form is read once, so it must keep what any `Form` of the route will ask for. */
function readersOf({ match }: Exchange): FormReaders {
  const { endpoint } = match
  let readers = readersByRoute.get(endpoint)
  if (readers) return readers
  const schemas = endpoint.inputs.flatMap(({ schema, types }) =>
    schema && types && FORM_TYPES.some((type) => takesType(types, type)) ? [schema] : [],
  )
  readers = { schemas, names: schemas.flatMap((schema) => fieldNamesOf(schema).names) }
  readersByRoute.set(endpoint, readers)
  return readers
}
