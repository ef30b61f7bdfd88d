import { Stream } from 'node:stream'
import { CheckedReply, JSON_HEADERS, PROBLEM_HEADERS } from '../reply/checked-reply.js'
import { addHeaders, type WireHeaders } from '../reply/headers.js'
import type { Problem } from '../reply/problem.js'
import { discardBody, NO_HEADERS, type ReplyValue } from '../reply/reply-value.js'
import { writerOf } from '../schema/codec.js'
import { OutputError, type JsonText, type Writer } from '../schema/contract.js'
import type { Context } from '../step/context/context.js'
import { exchangeOf, type JsonStyle } from '../exchange/exchange.js'
import type { ReplyDeclaration } from '../step/declarations.js'
import { checkHeaders } from './declared-headers.js'
import { restyled, styledJson } from './json-style.js'
import { andThen, type MaybePromise } from '../primitives/maybe-promise.js'
import { openContent } from './open-content.js'
import type { ErrorFormat } from '../exchange/route-settings.js'

type Encoder = (reply: ReplyValue, context: Context) => MaybePromise<CheckedReply>

/** How one declaration has its replies written. */
interface Format {
  /** Absent where no schema says what the body holds. */
  readonly write: Writer | undefined
  readonly jsonHeaders: WireHeaders
  /** The media types that are declared for its status. */
  readonly types: readonly string[]
}

const UNDECLARED: Format = { write: undefined, jsonHeaders: JSON_HEADERS, types: [] }

/** Turns replies into bytes by one declaration. Its schema is compiled on first use. */
export function createEncoder(
  { status, kind, type, schema, headers }: ReplyDeclaration,
  siblings: readonly ReplyDeclaration[],
): Encoder {
  const types = siblings.flatMap((one) =>
    one.status === status && one.kind === 'media' ? [one.type!] : [],
  )
  const jsonHeaders = kind === 'json' && type ? { 'content-type': type } : JSON_HEADERS
  let format: Format | undefined
  const encodeBody: Encoder = (reply, context) =>
    encode(reply, context, (format ??= { write: schema && writerOf(schema), jsonHeaders, types }))
  if (!headers) return encodeBody

  return async (reply, context) => {
    try {
      reply = await checkHeaders(reply, headers, context)
    } catch (error) {
      discardBody(reply)
      throw error
    }
    return encodeBody(reply, context)
  }
}

export const encodeUndeclared: Encoder = (reply, context) => encode(reply, context, UNDECLARED)

function encode(
  reply: ReplyValue,
  context: Context,
  { write, jsonHeaders, types }: Format,
): MaybePromise<CheckedReply> {
  const exchange = exchangeOf(context)
  switch (reply.kind) {
    case 'problem':
      return encodeProblem(reply, context)
    case 'media':
    case 'events': {
      // An event's data has to stay on one line.
      const style = exchange.jsonStyle && { ...exchange.jsonStyle, spaces: undefined }
      const toText = (data: unknown): MaybePromise<string | undefined> =>
        andThen(toJson(data, write, context, style), (json) => json?.toString())
      return openContent(reply, exchange, toText, types)
    }
    case 'empty':
      return whole(reply, NO_HEADERS, undefined)
    case 'json': {
      const json = toJson(reply.body, write, context, exchange.jsonStyle)
      return json instanceof Promise
        ? json.then((text) => asJson(reply, jsonHeaders, text))
        : asJson(reply, jsonHeaders, json)
    }
  }
}

function toJson(
  value: unknown,
  write: Writer | undefined,
  context: Context,
  style: JsonStyle | undefined,
): ReturnType<Writer> {
  if (!write) return styledJson(refuseBytes(value), style)
  const json = write(value, context)
  return style ? andThen(json, (text) => restyled(text?.toString(), style)) : json
}

function asJson(reply: ReplyValue, usual: WireHeaders, text: JsonText | undefined): CheckedReply {
  if (text !== undefined) return whole(reply, usual, text)
  throw new OutputError('The reply has no body. For an empty one, declare .returns(204).')
}

function encodeProblem(reply: ReplyValue, context: Context): MaybePromise<CheckedReply> {
  const { settings, jsonStyle } = exchangeOf(context)
  if (settings.errorFormat) return formatProblem(reply, context, settings.errorFormat)
  return plainProblem(reply, jsonStyle)
}

async function formatProblem(
  reply: ReplyValue,
  context: Context,
  { format, schema }: ErrorFormat,
): Promise<CheckedReply> {
  let text: JsonText | undefined
  try {
    const body = await format(reply.body as Problem, context)
    text = await toJson(body, schema && writerOf(schema), context, exchangeOf(context).jsonStyle)
  } catch (cause) {
    const message = `.errors({ format }) failed on a ${reply.status}: ${String(cause)}`
    throw new Error(message, { cause })
  }
  return whole(reply, text === undefined ? NO_HEADERS : JSON_HEADERS, text)
}

/** A problem as RFC 9457 has it, whatever format the router asks for. */
export function plainProblem(reply: ReplyValue, style?: JsonStyle): CheckedReply {
  return whole(reply, PROBLEM_HEADERS, styledJson(reply.body, style))
}

function whole(reply: ReplyValue, usual: WireHeaders, text: JsonText | undefined): CheckedReply {
  const isPlain = reply.headers === NO_HEADERS && !reply.cookies
  const headers = isPlain ? usual : addHeaders({ ...usual }, reply)
  return new CheckedReply(reply.status, reply.kind, headers, text)
}

function refuseBytes(value: unknown): unknown {
  if (value instanceof Uint8Array || value instanceof Stream || value instanceof Blob) {
    throw new OutputError('Bytes are not JSON: send them with reply.file() or reply.stream().')
  }
  return value
}
