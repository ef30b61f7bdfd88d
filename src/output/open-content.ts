import { CheckedReply, isStreamed } from '../reply/checked-reply.js'
import type { Content, ContentRequest, Opened } from '../reply/media/content.js'
import { addHeaders } from '../reply/headers.js'
import type { Source } from '../reply/media/stream-source.js'
import type { ReplyValue } from '../reply/reply-value.js'
import type { Exchange } from '../exchange/exchange.js'
import type { MaybePromise } from '../primitives/maybe-promise.js'
import { serverStateOf } from '../exchange/server-state.js'

// How long cleanups wait for a closed source to let go of what they will release.
const SOURCE_GRACE_MS = 250

/** Opens a body that is not JSON, and ties the life of its stream to the response. */
export function openContent(
  reply: ReplyValue,
  exchange: Exchange,
  write: ContentRequest['write'],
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
      hold: (source) => hold(source, exchange),
    })
    return opening instanceof Promise ? opening.then(adopt, abandon) : adopt(opening)
  } catch (error) {
    return abandon(error)
  }
}

function hold(source: Source, exchange: Exchange): void {
  source.claim()
  // A streamed body takes as long as it takes.
  exchange.clearDeadline()
  let closing: Promise<void> | undefined

  function close(): Promise<void> {
    closing ??= source
      .close()
      .catch((error: unknown) => exchange.report(error, 'A source could not be closed'))
    // A generator cannot be closed in the middle of an `await`: only its signal gets it out.
    if (source.waiting) exchange.abort()
    return closing
  }

  exchange.onClose(() => void close())
  exchange.defer(async () => {
    let timer: NodeJS.Timeout | undefined
    await Promise.race([close(), new Promise((end) => (timer = setTimeout(end, SOURCE_GRACE_MS)))])
    clearTimeout(timer)
  }, 'first')
}
