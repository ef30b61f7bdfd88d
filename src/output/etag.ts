import { createHash } from 'node:crypto'
import { CheckedReply, isStreamed } from '../reply/checked-reply.js'
import { isFresh, notModifiedHeaders } from '../reply/media/conditional-requests.js'
import type { Reply } from '../reply/types.js'
import { exchangeOf } from '../exchange/exchange.js'
import { defineStep } from '../step/definition.js'
import type { Step } from '../step/types.js'

type ETagStep = Step<{}, {}, {}, Reply.NotModified>

const conditional: ETagStep = defineStep({
  kind: 'wrap',
  replies: [{ status: 304, kind: 'empty' }],
  async call(context, next) {
    const { request, response } = exchangeOf(context)
    const reply = (await next()) as CheckedReply
    const { status, kind, payload } = reply
    const isRead = request.method === 'GET' || request.method === 'HEAD'
    if (!isRead || status !== 200 || kind === 'answered' || kind === 'events') return reply

    const etag = reply.headers.etag ?? response.getHeader('etag')?.toString() ?? tagOf(reply)
    const headers = { ...reply.headers, ...(etag && { etag }) }
    if (!isFresh(request.headers, headers)) return new CheckedReply(status, kind, headers, payload)
    if (isStreamed(payload)) payload.destroy()
    return new CheckedReply(304, 'empty', notModifiedHeaders(headers), undefined)
  },
})

/**
 * Gives a 200 reply to GET or HEAD an `ETag`, and answers 304 to a client that already has it.
 *
 * @example
 * route.get('/countries').use(ETag()).returns(array(Country)).handler(() => db.countries())
 */
export function ETag(): ETagStep {
  return conditional
}

// Weak, because middleware may compress the bytes after they are hashed.
function tagOf({ headers, payload }: CheckedReply): string | undefined {
  if (payload === undefined || isStreamed(payload)) return undefined
  const hash = createHash('sha256').update(`${headers['content-type']}\n`).update(payload)
  return `W/"${hash.digest('base64url').slice(0, 27)}"`
}
