import { Stream } from 'node:stream'
import { events } from '../reply/media/events.js'
import { contentReply } from '../reply/media/content.js'
import { file } from '../reply/media/file-reply.js'
import { isAsyncIterable, Source } from '../reply/media/stream-source.js'
import { stream } from '../reply/media/stream.js'
import { WholeContent } from '../reply/media/text-reply.js'
import type { Reply } from '../reply/types.js'
import { ReplyValue, type BodyKind } from '../reply/reply-value.js'

/** The reply that a handler means by a bare value, given the kind of body that is declared. */
export function bareReply(status: number, kind: BodyKind, value: unknown): ReplyValue {
  if (kind === 'media') return bareMedia(status, value) as ReplyValue
  if (kind === 'events') return events(value as never, { status }) as Reply as ReplyValue
  refuseStream(value)
  return new ReplyValue(status, kind, kind === 'empty' ? undefined : value)
}

function bareMedia(status: number, value: unknown): Reply {
  if (typeof value === 'string' || value instanceof Uint8Array) {
    const fallback = typeof value === 'string' ? 'text/plain' : undefined
    return contentReply('media', new WholeContent(value, { fallback }), { status })
  }
  if (value instanceof Blob) return file(value, { status })
  if (isAsyncIterable(value)) return stream(value as never, { status })
  throw new TypeError('A media body is a string, bytes, a Blob, a stream or an async iterable.')
}

/** Closes a stream that stands where JSON should, and throws. Other iterables may well be data. */
export function refuseStream(value: unknown): void {
  if (!isAsyncIterable(value)) return
  const isGenerator = Symbol.toStringTag in value && value[Symbol.toStringTag] === 'AsyncGenerator'
  if (!(isGenerator || value instanceof Stream || value instanceof ReadableStream)) return
  new Source(value).discard()
  throw new TypeError('A stream is not JSON: send it with reply.stream() or reply.events().')
}
