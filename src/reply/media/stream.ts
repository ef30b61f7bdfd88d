import type { Payload } from '../checked-reply.js'
import { contentReply, type Content, type ContentRequest } from './content.js'
import type { WireHeaders } from '../headers.js'
import { labelOf, mediaHeaders, type Stated, type MediaOptions } from './media-headers.js'
import { Pump, type Chunk } from './pump.js'
import { Source } from './stream-source.js'
import type { AsGiven, HeaderValues, Media, Reply } from '../types.js'

/**
 * Sends a Node stream, a web stream or an async iterable, as fast as the client takes it.
 *
 * @example
 * reply.stream(rowsAsCsv(), { type: 'text/csv', download: 'orders.csv' })
 */
export function stream<
  Type extends string = '*/*',
  Status extends number = 200,
  Fields extends HeaderValues = {},
>(
  chunks: AsyncIterable<string | Uint8Array> | ReadableStream<string | Uint8Array>,
  options: MediaOptions<Type, Status, Fields> = {},
): Reply<AsGiven<Status>, Media<Stated<Type>>, AsGiven<Fields>> {
  const source = new Source(chunks)
  const label = labelOf(options)
  const content: Content = {
    type: label.stated ?? label.guessed,
    discard: () => source.discard(),
    async open(request) {
      const headers = mediaHeaders(label, request)
      return { headers, payload: await openBytes(source, headers, request) }
    },
  }
  return contentReply('media', content, options)
}

/**
 * Waits for the first chunk, so that a source that fails at once can still give a problem.
 * A source that does not keep to the `Content-Length` in `headers` fails.
 */
export async function openBytes(
  source: Source,
  headers: WireHeaders,
  request: ContentRequest,
): Promise<Payload> {
  request.hold(source)
  const stated = headers['content-length']
  if (stated !== undefined && !/^\d+$/.test(String(stated))) {
    throw new TypeError(`Content-Length is a whole number of bytes, not "${stated}".`)
  }
  if (request.method === 'HEAD') return undefined

  const length = stated === undefined ? undefined : Number(stated)
  let sent = 0

  async function pull(): Promise<Chunk | undefined> {
    for (;;) {
      const { done, value } = await source.next()
      const chunk = done ? undefined : bytesOf(value)
      sent += chunk?.length ?? 0
      if (length !== undefined && (done ? sent !== length : sent > length)) {
        throw new RangeError(`The body should have ${stated} bytes, but its source gave ${sent}.`)
      }
      if (chunk?.length === 0) continue
      // The last byte tells the client that the body is whole, so it waits for the source to end.
      if (chunk && sent === length) await pull()
      return chunk
    }
  }

  const first = await pull()
  return first === undefined ? '' : new Pump(first, pull)
}

function bytesOf(chunk: unknown): Uint8Array {
  if (chunk instanceof Uint8Array) return chunk
  if (typeof chunk === 'string') return Buffer.from(chunk)
  throw new TypeError(`A stream's chunks are strings or bytes, but one is of type ${typeof chunk}.`)
}
