import { contentReply, type Content, type ContentOptions, type ContentRequest } from './content.js'
import { partsOf, type DataOf } from './event.js'
import type { WireHeaders } from '../headers.js'
import { Pump } from './pump.js'
import { Source } from './stream-source.js'
import type { AsGiven, Events, HeaderValues, Literal, Reply } from '../types.js'

interface EventsOptions<Status extends number, Fields> extends ContentOptions<Status, Fields> {
  /** Milliseconds between the comments that keep a quiet connection open. @default 15000 */
  heartbeat?: number | false
}

const COMMENT = ':\n\n'
const LONGEST_TIMER = 2 ** 31 - 1

/**
 * Sends server-sent events. Each value is one event's data, as JSON, or a `reply.event`.
 *
 * @example
 * route.get('/ticks').returns(events(Tick)).handler(({ signal }) => reply.events(ticks(signal)))
 */
export function events<
  Item extends Literal,
  Status extends number = 200,
  Fields extends HeaderValues = {},
>(
  items: AsyncIterable<Item> | ReadableStream<Item>,
  options?: EventsOptions<Status, Fields>,
): Reply<AsGiven<Status>, Events<DataOf<Item>>, AsGiven<Fields>>
export function events<Status extends number = 200, Fields extends HeaderValues = {}>(
  items: AsyncIterable<unknown> | ReadableStream<unknown>,
  options?: EventsOptions<Status, Fields>,
): Reply<AsGiven<Status>, Events, AsGiven<Fields>>
export function events(items: unknown, options: EventsOptions<number, HeaderValues> = {}): Reply {
  const source = new Source(items)
  const { heartbeat = 15_000 } = options
  if (heartbeat !== false && !(heartbeat >= 1 && heartbeat <= LONGEST_TIMER)) {
    source.discard()
    throw new RangeError(`heartbeat is false or 1 to ${LONGEST_TIMER} ms, not ${heartbeat}.`)
  }
  const content: Content = {
    discard: () => source.discard(),
    open(request) {
      request.hold(source)
      const payload = request.method === 'HEAD' ? undefined : pump(source, heartbeat, request)
      return { headers: eventHeaders(request.replyHeaders), payload }
    },
  }
  return contentReply('events', content, options)
}

// Compression middleware and nginx would each hold events back until a buffer is full.
function eventHeaders(own: Readonly<WireHeaders>): WireHeaders {
  const caching = String(own['cache-control'] ?? 'no-store')
  return {
    'x-accel-buffering': 'no',
    'x-content-type-options': 'nosniff',
    ...own,
    'content-type': 'text/event-stream; charset=utf-8',
    'cache-control': caching.includes('no-transform') ? caching : `${caching}, no-transform`,
  }
}

function pump(source: Source, heartbeat: number | false, request: ContentRequest): Pump {
  const { write, draining } = request
  // The comment takes the headers with it: the client sees the stream open before the first event.
  const payload = new Pump(COMMENT, async () => {
    const { done, value } = await source.next()
    if (done) return undefined
    const { fields, data } = partsOf(value)
    const json = await write(data)
    if (json === undefined) throw new TypeError('An event has no data. Send null instead.')
    return `${fields}data: ${json}\n\n`
  })
  const finish = (): void => payload.finish()
  const timer = heartbeat ? setInterval(() => payload.interject(COMMENT), heartbeat) : undefined
  if (draining?.aborted) finish()
  else draining?.addEventListener('abort', finish)

  return payload.once('close', () => {
    clearInterval(timer)
    draining?.removeEventListener('abort', finish)
  })
}
