import { Stream } from 'node:stream'
import { CheckedReply, JSON_HEADERS } from '../reply/checked-reply.js'
import type { Content } from '../reply/media/content.js'
import { addHeaders, type WireHeaders } from '../reply/headers.js'
import type { Problem } from '../reply/problem.js'
import { NO_HEADERS, type ReplyValue } from '../reply/reply-value.js'
import { writerOf } from '../schema/codec.js'
import { OutputError, type Writer } from '../schema/contract.js'
import type { Context } from '../step/context/context.js'
import { exchangeOf } from '../exchange/exchange.js'
import type { ReplyDeclaration } from '../step/declarations.js'
import { checkHeaders } from './declared-headers.js'
import type { MaybePromise } from '../primitives/maybe-promise.js'
import { openContent } from './open-content.js'
import type { ErrorFormat } from '../exchange/route-settings.js'

type Encoder = (reply: ReplyValue, context: Context) => MaybePromise<CheckedReply>

const PROBLEM_HEADERS = Object.freeze({ 'content-type': 'application/problem+json' })

/** Turns replies into bytes by one declaration. Its schema is compiled on first use. */
export function createEncoder(
  { status, schema, headers }: ReplyDeclaration,
  siblings: readonly ReplyDeclaration[],
): Encoder {
  const types = siblings.flatMap((one) => (one.status === status && one.type ? [one.type] : []))
  let write: Writer | undefined
  const encodeBody: Encoder = (reply, context) =>
    encode(reply, context, (write ??= schema ? writerOf(schema) : stringify), types)
  if (!headers) return encodeBody

  return async (reply, context) => {
    try {
      reply = await checkHeaders(reply, headers, context)
    } catch (error) {
      if (reply.kind === 'media' || reply.kind === 'events') (reply.body as Content).discard?.()
      throw error
    }
    return encodeBody(reply, context)
  }
}

export const encodeUndeclared: Encoder = (reply, context) => encode(reply, context, stringify, [])

function encode(
  reply: ReplyValue,
  context: Context,
  write: Writer,
  types: readonly string[],
): MaybePromise<CheckedReply> {
  switch (reply.kind) {
    case 'problem':
      return encodeProblem(reply, context)
    case 'media':
    case 'events':
      return openContent(reply, exchangeOf(context), (data) => write(data, context), types)
    case 'empty':
      return whole(reply, NO_HEADERS, undefined)
    case 'json': {
      const json = write(reply.body, context)
      return typeof json === 'object'
        ? json.then((text) => asJson(reply, text))
        : asJson(reply, json)
    }
  }
}

function asJson(reply: ReplyValue, text: string | undefined): CheckedReply {
  if (text !== undefined) return whole(reply, JSON_HEADERS, text)
  throw new OutputError('The reply has no body. For an empty one, declare .returns(204).')
}

function encodeProblem(reply: ReplyValue, context: Context): MaybePromise<CheckedReply> {
  const { errorFormat } = exchangeOf(context).settings
  return errorFormat ? formatProblem(reply, context, errorFormat) : plainProblem(reply)
}

async function formatProblem(
  reply: ReplyValue,
  context: Context,
  { format, schema }: ErrorFormat,
): Promise<CheckedReply> {
  let text: string | undefined
  try {
    text = await (schema ? writerOf(schema) : (stringify as Writer))(
      await format(reply.body as Problem, context),
      context,
    )
  } catch (cause) {
    const message = `.errors({ format }) failed on a ${reply.status}: ${String(cause)}`
    throw new Error(message, { cause })
  }
  return whole(reply, text === undefined ? NO_HEADERS : JSON_HEADERS, text)
}

/** A problem as RFC 9457 has it, whatever format the router asks for. */
export function plainProblem(reply: ReplyValue): CheckedReply {
  return whole(reply, PROBLEM_HEADERS, JSON.stringify(reply.body))
}

function whole(reply: ReplyValue, usual: WireHeaders, text: string | undefined): CheckedReply {
  const isPlain = reply.headers === NO_HEADERS && !reply.cookies
  const headers = isPlain ? usual : addHeaders({ ...usual }, reply)
  return new CheckedReply(reply.status, reply.kind, headers, text)
}

function stringify(value: unknown): string | undefined {
  if (value instanceof Uint8Array || value instanceof Stream || value instanceof Blob) {
    throw new OutputError('Bytes are not JSON: send them with reply.file() or reply.stream().')
  }
  return JSON.stringify(value)
}
