import type { OutgoingHttpHeaders, ServerResponse } from 'node:http'
import {
  isStreamed,
  JSON_HEADERS,
  PROBLEM_HEADERS,
  type CheckedReply,
} from '../reply/checked-reply.js'
import { combine } from '../reply/headers.js'
import { isBodiless } from '../reply/statuses.js'

/** A reply's headers with its length, and with the lists that middleware has begun on `response`. */
export function headersFor(response: ServerResponse, reply: CheckedReply): OutgoingHttpHeaders {
  const { status, kind, payload } = reply
  if (!isStreamed(payload) && response.hasHeader('transfer-encoding')) {
    response.removeHeader('transfer-encoding')
  }
  // A literal is several times cheaper than a copy that then grows.
  if (payload && (reply.headers === JSON_HEADERS || reply.headers === PROBLEM_HEADERS)) {
    const length = `${Buffer.byteLength(payload as string | Buffer)}`
    return { 'content-type': reply.headers['content-type'] as string, 'content-length': length }
  }
  const headers: OutgoingHttpHeaders = { ...reply.headers }
  const { vary, 'set-cookie': cookies } = reply.headers
  if (vary) headers.vary = combine('vary', response.getHeader('vary'), vary) as string
  if (cookies)
    headers['set-cookie'] = combine('set-cookie', response.getHeader('set-cookie'), cookies)

  // These bytes were made here, whatever an upstream did to its own.
  if (kind === 'json' || kind === 'problem') delete headers['content-encoding']
  if (status === 204) delete headers['content-length']
  if (payload === undefined) {
    // A reply to HEAD may state the length of what GET would send, or leave it open.
    if (!isBodiless(status) && response.req.method !== 'HEAD') headers['content-length'] = 0
  } else if (!isStreamed(payload)) {
    headers['content-length'] = Buffer.byteLength(payload)
  }
  return headers
}

/** Drops the connection: the only way left to say that a body is not whole. */
export function cut(response: ServerResponse): void {
  // HTTP/1.0, in which nginx proxies unless told otherwise, ends a whole body by closing too.
  if (response.req.httpVersion === '1.0') {
    try {
      response.socket?.resetAndDestroy()
    } catch {
      // Only plain TCP can be reset.
    }
  }
  response.destroy()
}
