import type { IncomingHttpHeaders } from 'node:http'
import type { Payload } from '../checked-reply.js'
import type { WireHeaders } from '../headers.js'
import type { Source } from './stream-source.js'
import { assertStatus, isBodiless } from '../statuses.js'
import type { HeaderValues, ReplyOptions } from '../types.js'
import { ReplyValue } from '../reply-value.js'

/** A body that is not JSON. It stays a plain value until it is opened for one request. */
export interface Content {
  /** Its media type as far as it is known, to choose among several declarations. */
  readonly type?: string | undefined
  /** Throws an `HttpError` to answer with a problem instead, such as a 404 for a missing file. */
  open(request: ContentRequest): Opened | Promise<Opened>
  /** Releases the source of a body that will not be opened. */
  discard?(): void
}

export interface ContentRequest {
  readonly method: string
  readonly headers: IncomingHttpHeaders
  /** The reply's status, and its own headers. */
  readonly status: number
  readonly replyHeaders: Readonly<WireHeaders>
  /** The media types declared for this status; none if the route declares no replies. */
  readonly declaredTypes: readonly string[]
  /** Checks one event's data and gives its JSON. */
  readonly write: (data: unknown) => string | undefined | Promise<string | undefined>
  /** Aborts when the server begins to shut down. Shared by all requests: remove your listener. */
  readonly draining: AbortSignal | undefined
  /** Takes a source for this response: it is closed when that is over, before any cleanup. */
  readonly hold: (source: Source) => void
}

export interface Opened {
  /** In place of the reply's own, for a 206 or a 304. */
  readonly status?: number
  /** All that are sent, the reply's own too. The length of a whole payload is added later. */
  readonly headers: WireHeaders
  /** A stream is destroyed when the response closes, whether it was read or not. */
  readonly payload: Payload
}

/** The options of every reply that is not JSON. */
export interface ContentOptions<
  Status extends number = number,
  Fields = HeaderValues,
> extends ReplyOptions<Fields> {
  /** @default 200 */
  status?: Status
}

/** Makes the reply. The caller's return type says what it holds. */
export function contentReply(
  kind: 'media' | 'events',
  content: Content,
  options: ContentOptions,
): never {
  const { status = 200 } = options
  try {
    assertStatus(status)
    if (isBodiless(status)) throw new TypeError(`A ${status} reply cannot have a body.`)
  } catch (error) {
    content.discard?.()
    throw error
  }
  return new ReplyValue(status, kind, content, options) as never
}
