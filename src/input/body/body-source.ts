// Where a step gets a body from: the wire, an earlier step, or a parser in front of the router.
import type { IncomingMessage } from 'node:http'
import type { Http2ServerRequest } from 'node:http2'
import { Readable } from 'node:stream'
import { discardRest } from '../../exchange/discard-upload.js'
import type { Exchange } from '../../exchange/exchange.js'
import type { MaybePromise } from '../../primitives/maybe-promise.js'
import { isBranch } from '../field-tree.js'
import { bytesGone, tooLarge, unsupportedType } from './body-errors.js'
import { ChunkList } from './chunk-list.js'
import { compressionOf } from './decompress.js'
import { Inflow, type Sink } from './inflow.js'

const TAKEN = Symbol.for('yupera.body')
const CHECKED = Symbol.for('yupera.checked')
const EMPTY = Buffer.alloc(0)

type Tracked = Exchange & { [TAKEN]?: Promise<Buffer> | 'streamed'; [CHECKED]?: unknown }

/** What a parser in front of the router has made of a body. */
export class Preparsed {
  constructor(readonly value: unknown) {}
}

/** Whether there may be any bytes, as far as the headers say. */
export function hasBody(request: IncomingMessage): boolean {
  const { headers, stream } = request as IncomingMessage & Partial<Http2ServerRequest>
  const length = headers['content-length']
  if (length !== undefined) return Number(length) > 0
  return request.httpVersionMajor > 1 ? !stream?.endAfterHeaders : 'transfer-encoding' in headers
}

/** For a body of none of the accepted types. One with no type or length may still be no body. */
export async function refuseUnlessEmpty(
  exchange: Tracked,
  accepted: readonly string[],
): Promise<void> {
  const { headers } = exchange.request
  if (headers['content-type'] === undefined && headers['content-length'] === undefined) {
    try {
      if (Buffer.isBuffer(await readBody(exchange, 0))) return
    } catch {
      // Its first byte has passed the limit.
    }
  }
  if (!exchange[TAKEN]) discardRest(exchange)
  throw unsupportedType(accepted)
}

/** The whole body. Steps that ask for it share one read. */
export function readBody(exchange: Tracked, limit: number): MaybePromise<Buffer | Preparsed> {
  const held = heldBody(exchange, limit)
  if (held) return held
  return (exchange[TAKEN] = new Promise((resolve, fail) => {
    const chunks = new ChunkList()
    open(exchange, limit, {
      data: (chunk) => chunks.add(chunk),
      end: () => resolve(chunks.take()),
      fail,
    })
  }))
}

/** The body as a stream of bytes, which fails with the error that the client should get. */
export async function streamBody(exchange: Tracked, limit: number): Promise<Readable> {
  const held = heldBody(exchange, limit)
  if (held) {
    const bytes = bytesOf(exchange, await held, limit)
    return Readable.from(bytes.length > 0 ? [bytes] : [], { objectMode: false })
  }
  exchange[TAKEN] = 'streamed'
  const inflow = open(exchange, limit, {
    data: (chunk) => void (stream.push(chunk) || inflow.pause()),
    end: () => void stream.push(null),
    fail: (error) => void stream.destroy(error),
  })
  const stream: Readable = new Readable({
    read: () => inflow.resume(),
    destroy(error, done) {
      inflow.stop()
      done(error)
    },
  })
  // Once the reply is out, it is too late to keep Node from resetting a connection that it closes.
  exchange.defer(() => inflow.abort())
  // A client that leaves must not crash a process whose handler is not listening yet.
  return stream.on('error', () => undefined)
}

export function bytesOf({ request }: Exchange, body: Buffer | Preparsed, limit: number): Buffer {
  if (!(body instanceof Preparsed)) return body
  // Where Firebase, NestJS and the usual `verify` hook of express.json() keep them.
  const { rawBody } = request as { rawBody?: unknown }
  if (Buffer.isBuffer(rawBody)) return within(limit, rawBody)
  throw bytesGone()
}

/** Keeps what a schema has made of the body. The fields of two steps are merged. */
export function keepChecked(exchange: Tracked, body: unknown): void {
  const earlier = exchange[CHECKED]
  exchange[CHECKED] = isBranch(earlier) && isBranch(body) ? { ...earlier, ...body } : body
}

/** Puts the checked body where Express middleware looks, unless a parser in front has its own. */
export function exposeBody(exchange: Tracked): void {
  const { request, [CHECKED]: body } = exchange
  if (body === undefined || (hasBody(request) && !exchange[TAKEN])) return
  Object.assign(request, { body })
  // What one middleware makes of it is there for the next.
  exchange[CHECKED] = undefined
}

function open(exchange: Exchange, limit: number, sink: Sink): Inflow {
  try {
    return new Inflow(exchange, limit, sink)
  } catch (error) {
    discardRest(exchange)
    throw error
  }
}

/** The body, unless it is still on the wire. */
function heldBody(exchange: Tracked, limit: number): MaybePromise<Buffer | Preparsed> | undefined {
  const { request, [TAKEN]: taken } = exchange
  if (!hasBody(request)) return EMPTY
  if (taken === 'streamed') throw bytesGone()
  if (taken) return taken.then((bytes) => within(limit, bytes))
  // Express 4 sets `req.body` even when it parses nothing, so only the stream can tell.
  if (!request.readableDidRead) {
    if (request.readableEnded) return EMPTY
    if (!request.readableEncoding) return undefined
  }

  const { parsedBody } = exchange
  if (!request.readableEnded || parsedBody === undefined) throw bytesGone()
  if (Buffer.isBuffer(parsedBody)) return within(limit, parsedBody)
  const length = Number(request.headers['content-length'])
  if (length > limit && !compressionOf(request)) throw tooLarge(limit)
  return new Preparsed(parsedBody)
}

function within(limit: number, bytes: Buffer): Buffer {
  if (bytes.length > limit) throw tooLarge(limit)
  return bytes
}
