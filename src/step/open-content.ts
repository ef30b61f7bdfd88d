import { CheckedReply, isStreamed } from '../reply/checked.js'
import type { Content, Opened } from '../reply/content.js'
import { addHeaders } from '../reply/headers.js'
import type { ReplyValue } from '../reply/value.js'
import type { Writer } from '../schema/contract.js'
import type { Exchange } from './exchange.js'
import type { MaybePromise } from './maybe-promise.js'
import { serverStateOf } from './server-state.js'

/** Opens a body that is not JSON, and ties the life of its stream to the response. */
export function openContent(
  reply: ReplyValue,
  exchange: Exchange,
  write: Writer,
  declaredTypes: readonly string[],
): MaybePromise<CheckedReply> {
  const content = reply.body as Content
  const { request } = exchange

  function adopt({ status = reply.status, headers, payload }: Opened): CheckedReply {
    if (isStreamed(payload)) {
      // A wrapping step may drop this reply, so the stream cannot count on being sent.
      payload.on('error', (error) => exchange.report(error, 'A streamed reply failed'))
      exchange.onClose(() => payload.destroy())
    }
    return new CheckedReply(status, reply.kind, headers, payload)
  }

  function abandon(error: unknown): never {
    content.discard?.()
    throw error
  }

  try {
    const opening = content.open({
      method: request.method ?? 'GET',
      headers: request.headers,
      status: reply.status,
      replyHeaders: addHeaders({}, reply),
      declaredTypes,
      write,
      draining: serverStateOf(request)?.draining,
      onClose: (listener) => void exchange.onClose(listener),
    })
    return opening instanceof Promise ? opening.then(adopt, abandon) : adopt(opening)
  } catch (error) {
    return abandon(error)
  }
}
