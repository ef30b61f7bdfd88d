import type { Exchange } from '../../exchange/exchange.js'
import { DEFAULT_LIMITS, type Limits } from '../../exchange/limits.js'
import { fieldNamesOf } from '../../schema/codec.js'
import { UTF8 } from '../charset.js'
import { FieldCollector, type FieldReaders } from '../field-collector.js'
import { parseUrlEncoded } from '../url-encoded.js'
import { ValueCount } from '../value-count.js'
import { malformed } from './body-errors.js'
import { hasBody, Preparsed, readBody, streamBody } from './body-source.js'
import { FORM_TYPES, takesType, URL_ENCODED } from './body-types.js'
import { declaredCharset, type HeaderValue } from './header-value.js'
import { MultipartForm } from './multipart.js'
import { withinDepth } from './parse-json.js'
import { readParts } from './read-parts.js'

// The HTML standard has browsers fill in a hidden field of this name.
const CHARSET_FIELD = /(?:^|&)_charset_=([\w-]+)/

const READ = Symbol.for('yupera.multipart')

const readersByRoute = new WeakMap<object, FieldReaders>()

/** The fields of a URL-encoded or multipart form. */
export function readForm(
  exchange: Exchange & { [READ]?: Promise<FieldCollector> },
  header: HeaderValue,
  limit: number | undefined,
): Promise<FieldCollector> {
  const { limits } = exchange.settings
  if (header.type === URL_ENCODED) return readUrlEncoded(exchange, header, limit ?? limits.body)
  return (exchange[READ] ??= readMultipart(exchange, header, limit ?? limits.multipart))
}

async function readUrlEncoded(
  exchange: Exchange,
  { parameters }: HeaderValue,
  limit: number,
): Promise<FieldCollector> {
  const { limits } = exchange.settings
  const form = new FieldCollector(
    'body',
    readersOf(exchange),
    limits,
    new ValueCount(limits, limit),
  )
  // A form that has only unticked boxes has no bytes, but is still a form.
  if (!hasBody(exchange.request)) return form

  const body = await readBody(exchange, limit)
  if (!(body instanceof Preparsed)) {
    // A form that was saved as a file may have a byte-order mark and a last line break.
    const text = body.toString('latin1').replace(/^\xef\xbb\xbf|\r?\n$/g, '')
    const label = parameters.get('charset') ?? CHARSET_FIELD.exec(text)?.[1]
    parseUrlEncoded(text, form, declaredCharset(label))
  } else if (typeof body.value === 'string') {
    parseUrlEncoded(Buffer.from(body.value).toString('latin1'), form)
  } else {
    addPreparsed(body.value, form, limits)
  }
  return form
}

/** A simple parser, such as `express.urlencoded({ extended: false })`, leaves brackets in names. */
function addPreparsed(parsed: unknown, form: FieldCollector, limits: Limits): void {
  function checkLeaves(value: unknown, path: readonly string[]): void {
    if (typeof value === 'object' && value !== null) {
      return Object.entries(value).forEach(([key, held]) => checkLeaves(held, [...path, key]))
    }
    form.countField()
    if (typeof value !== 'string') return
    form.countText(path, value)
    form.checkDepth(path, value)
  }
  for (const [name, held] of Object.entries(withinDepth(parsed, limits) ?? {})) {
    const path = form.pathOf(name)
    checkLeaves(held, path)
    const values: unknown[] = Array.isArray(held) && path.length > 1 ? held : [held]
    for (const value of values) form.add(path, value)
  }
  withinDepth(form.fields, limits)
}

async function readMultipart(
  exchange: Exchange,
  { parameters }: HeaderValue,
  limit: number,
): Promise<FieldCollector> {
  const { limits } = exchange.settings
  // Room for a few megabytes of rows. A limit that was raised for files does not raise it.
  const values = new ValueCount(limits, 2 * Math.max(limits.body, DEFAULT_LIMITS.body))
  const form = new FieldCollector('body', readersOf(exchange), limits, values)
  if (!hasBody(exchange.request)) return form

  const body = await streamBody(exchange, limit)
  try {
    const boundary = parameters.get('boundary') ?? ''
    if (!/^[ -~]{1,200}$/.test(boundary)) {
      throw malformed('syntax', 'The Content-Type has no valid boundary. Let the client set it.')
    }
    const charset = declaredCharset(parameters.get('charset')) ?? UTF8
    const parts = new MultipartForm(exchange, form, charset)
    await readParts(body, boundary, (headers) => parts.open(headers))
    return form
  } finally {
    body.destroy()
  }
}

/** A form is read once, so it must keep what any step of the route will ask for. */
function readersOf({ match }: Exchange): FieldReaders {
  const { endpoint } = match
  let readers = readersByRoute.get(endpoint)
  if (readers) return readers
  const schemas = endpoint.inputs.flatMap(({ schema, types = [] }) =>
    schema && FORM_TYPES.some((type) => takesType(types, type)) ? [schema] : [],
  )
  const names = schemas.flatMap((schema) => fieldNamesOf(schema).names)
  readers = { schemas, names }
  readersByRoute.set(endpoint, readers)
  return readers
}
