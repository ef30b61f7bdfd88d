import type { Readable } from 'node:stream'
import { addHeaders, type WireHeaders } from './headers.js'
import type { Reply, ReplyOptions } from './types.js'
import { BRAND, type BodyKind } from './reply-value.js'

/** The bytes of a reply: whole, streamed, or none. */
export type Payload = string | Uint8Array | Readable | undefined

/** The headers of most replies, each as one object that a host can recognise. */
export const JSON_HEADERS = Object.freeze({ 'content-type': 'application/json; charset=utf-8' })
export const PROBLEM_HEADERS = Object.freeze({ 'content-type': 'application/problem+json' })

export function isStreamed(payload: Payload): payload is Readable {
  return typeof payload === 'object' && !(payload instanceof Uint8Array)
}

/**
 * A reply that has passed its declaration and is ready for the wire. Its kind is `answered` when
 * the user's code has replied through the host, so that there is nothing to send.
 */
export class CheckedReply implements Reply {
  declare readonly '~reply': true

  constructor(
    readonly status: number,
    readonly kind: BodyKind | 'answered',
    readonly headers: Readonly<WireHeaders>,
    readonly payload: Payload,
  ) {}

  get [BRAND](): 'checked' {
    return 'checked'
  }

  /** What the client will read, for a reply that is not streamed. */
  get body(): unknown {
    const { kind, payload } = this
    if (isStreamed(payload)) return undefined
    const isJson = payload !== undefined && (kind === 'json' || kind === 'problem')
    return isJson ? JSON.parse(String(payload)) : payload
  }

  with(options: ReplyOptions): this {
    const headers = addHeaders({ ...this.headers }, options)
    return new CheckedReply(this.status, this.kind, headers, this.payload) as this
  }
}
