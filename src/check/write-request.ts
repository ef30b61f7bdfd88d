import { fillPath } from '../client/fill-path.js'
import { headersOf } from '../client/request-headers.js'
import { searchOf } from '../client/flatten-query-and-form.js'
import { refuse } from '../client/value-text.js'
import { multipartOf } from '../client/write-multipart.js'
import type { TextFields } from '../client/types.js'
import { MULTIPART, URL_ENCODED } from '../input/body/body-types.js'
import type { Parameter } from '../openapi/types.js'
import { parsePath } from '../route/path.js'
import type { Supplied } from './credentials.js'
import { isFields, mapLeaves } from './generate/drafts.js'
import { typeIn, Upload } from './generate/uploads.js'
import { jsonSchemaOf, type Input, type Target } from './targets.js'

export interface WrittenRequest {
  readonly method: string
  /** The path and the query. */
  readonly url: string
  readonly headers: Record<string, string>
  readonly body: Buffer | undefined
}

// Node refuses a head of 16 KiB before any route sees it.
const LONGEST_HEAD = 14_000

const BOUNDARY = 'yupera-check-7d1f3a9c'

/** Writes a request as the typed client would, and throws where that would. */
export async function writeRequest(
  target: Target,
  input: Input,
  supplied: Supplied,
): Promise<WrittenRequest> {
  const fields = (place: Parameter['in']): TextFields => textFields(target, place, input)
  const { pathname } = new URL(`http://localhost${pathOf(target, fields('path'))}`)
  const url = pathname + searchOf({ ...fields('query'), ...supplied.query })
  const body = await bodyOf(target, input.body)
  const headers = headersOf(
    [fields('header'), supplied.header, { 'content-type': body?.type }],
    [fields('cookie'), supplied.cookie],
  )
  return { method: target.method, url, headers: Object.fromEntries(headers), body: body?.bytes }
}

/**
 * The request, unless HTTP cannot bring this input to the route: `null` in a query, for one, or a
 * path that another route takes.
 */
export async function deliverable(
  target: Target,
  input: Input,
  supplied: Supplied,
): Promise<WrittenRequest | undefined> {
  const request = await writeRequest(target, input, supplied).catch((error: Error) => {
    if (!error.message.startsWith('Cannot send')) throw error
  })
  if (!request) return undefined
  const isShort = request.url.length + JSON.stringify(request.headers).length <= LONGEST_HEAD
  return isShort && target.route.serves(request.url.split('?')[0]!) ? request : undefined
}

function textFields({ operation }: Target, place: Parameter['in'], input: Input): TextFields {
  const entries = Object.entries(input[place] ?? {}).flatMap(([name, value]) => {
    const parameter = operation.parameters!.find((one) => one.in === place && one.name === name)!
    if (jsonSchemaOf(parameter)) return [[name, JSON.stringify(value)]]
    // The style `form` gives an object's fields no prefix.
    return parameter.style === 'form' && isFields(value)
      ? Object.entries(value)
      : [[name, spreadable(name, value)]]
  })
  return Object.fromEntries(entries) as TextFields
}

/** An object is sent as its fields, so one with none would not arrive. */
function spreadable(name: string, value: unknown): unknown {
  return isFields(value) && Object.keys(value).length === 0 ? refuse(name, 'it is empty') : value
}

function pathOf({ route: { info } }: Target, params: TextFields): string {
  const [parts = []] = parsePath(info.path).variants
  const wildcards = parts.flatMap((part) =>
    part.type === 'wildcard' && part.name in params
      ? [[part.name, String(params[part.name]).split('/')] as const]
      : [],
  )
  return fillPath(info.path, { ...params, ...Object.fromEntries(wildcards) })
}

async function bodyOf(
  { body, method, route }: Target,
  value: unknown,
): Promise<{ type: string; bytes: Buffer } | undefined> {
  if (!body || value === undefined || method === 'GET' || method === 'HEAD') return undefined
  const type = typeIn(body.type)
  if (value instanceof Upload) return { type, bytes: Buffer.from(value.content, 'latin1') }
  const isParsed = route.info.inputs.some((input) => input.in === 'body' && input.schema)
  if (type === MULTIPART && isFields(value)) {
    const form = multipartOf(mapLeaves(value, fileOf) as object, BOUNDARY)
    return { type: form.type, bytes: Buffer.from(await form.arrayBuffer()) }
  }
  if (type === URL_ENCODED && isFields(value)) {
    const fields = Object.entries(value).map(([name, field]) => {
      const isJson = body.media.encoding?.[name]?.contentType === 'application/json'
      return [name, isJson ? JSON.stringify(field) : spreadable(name, field)]
    })
    return { type, bytes: Buffer.from(searchOf(Object.fromEntries(fields)).slice(1)) }
  }
  const isText = typeof value === 'string' && !isParsed && !isJsonType(type)
  return { type, bytes: Buffer.from(isText ? value : JSON.stringify(value)) }
}

function fileOf(leaf: unknown): unknown {
  if (!(leaf instanceof Upload)) return leaf
  return new File([Buffer.from(leaf.content, 'latin1')], leaf.name, { type: leaf.type })
}

export function isJsonType(type: string): boolean {
  return /^[^;]*[/+]json\s*(;|$)/i.test(type)
}
