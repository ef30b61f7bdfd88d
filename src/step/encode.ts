import { Stream } from 'node:stream'
import { CheckedReply, type Payload } from '../reply/checked.js'
import type { Content } from '../reply/content.js'
import { addHeaders, type WireHeaders } from '../reply/headers.js'
import type { Problem } from '../reply/problem.js'
import { NO_HEADERS, type ReplyValue } from '../reply/value.js'
import { writerOf } from '../schema/codec.js'
import { OutputError, type Writer } from '../schema/contract.js'
import { Context } from './context.js'
import type { ReplyDeclaration } from './declarations.js'
import { checkHeaders } from './declared-headers.js'
import { andThen, type MaybePromise } from './maybe-promise.js'
import { openContent } from './open-content.js'

type Encoder = (reply: ReplyValue, context: Context) => MaybePromise<CheckedReply>

const JSON_TYPE = 'application/json; charset=utf-8'
const PROBLEM_TYPE = 'application/problem+json'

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
      reply = await checkHeaders(reply, headers)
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
      return openContent(reply, Context.exchangeOf(context), write, types)
    default: {
      const json = write(reply.body)
      if (typeof json !== 'object') return whole(reply, JSON_TYPE, json)
      return json.then((text) => whole(reply, JSON_TYPE, text))
    }
  }
}

function encodeProblem(reply: ReplyValue, context: Context): MaybePromise<CheckedReply> {
  const { errorFormat } = Context.exchangeOf(context).settings
  if (!errorFormat) return plainProblem(reply)
  const write = errorFormat.schema ? writerOf(errorFormat.schema) : stringify
  const json = andThen(errorFormat.format(reply.body as Problem, context), write)
  return andThen(json, (text) => whole(reply, JSON_TYPE, text))
}

/** A problem as RFC 9457 has it, whatever format the router asks for. */
export function plainProblem(reply: ReplyValue): CheckedReply {
  return whole(reply, PROBLEM_TYPE, JSON.stringify(reply.body))
}

function whole(reply: ReplyValue, type: string, payload: Payload): CheckedReply {
  const headers: WireHeaders = payload === undefined ? {} : { 'content-type': type }
  if (reply.headers !== NO_HEADERS || reply.cookies) addHeaders(headers, reply)
  return new CheckedReply(reply.status, reply.kind, headers, payload)
}

function stringify(value: unknown): string | undefined {
  if (value instanceof Uint8Array || value instanceof Stream || value instanceof Blob) {
    throw new OutputError('Bytes are not JSON: send them with reply.file() or reply.stream().')
  }
  return JSON.stringify(value)
}
