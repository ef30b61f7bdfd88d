import type { OutgoingHttpHeaders, ServerResponse } from 'node:http'
import { isStreamed, type CheckedReply } from '../reply/checked.js'
import { combine } from '../reply/headers.js'
import { isBodiless } from '../reply/statuses.js'

/** A reply's headers with its length, and with the lists that middleware has begun on `response`. */
export function headersFor(response: ServerResponse, reply: CheckedReply): OutgoingHttpHeaders {
  const { status, payload } = reply
  const headers: OutgoingHttpHeaders = { ...reply.headers }
  const { vary, 'set-cookie': cookies } = reply.headers
  if (vary) headers.vary = combine('vary', response.getHeader('vary'), vary) as string
  if (cookies)
    headers['set-cookie'] = combine('set-cookie', response.getHeader('set-cookie'), cookies)

  if (payload === undefined) {
    // A reply to HEAD may state the length of what GET would send, or leave it open.
    if (!isBodiless(status) && response.req.method !== 'HEAD') headers['content-length'] = 0
  } else if (!isStreamed(payload)) {
    headers['content-length'] = Buffer.byteLength(payload)
  }
  return headers
}

/** Whether something is piped into the response, which then sends its own headers in time. */
export function isPipedTo(response: ServerResponse): boolean {
  return response.listenerCount('unpipe') > 0
}
