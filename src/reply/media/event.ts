import type { AsGiven, Literal } from '../types.js'

// JSON cannot carry a symbol, so data that has a `name` or an `id` is still data.
const FIELDS = Symbol.for('yupera.event')

/**
 * One event's data with its name or id. Made by `reply.event`.
 *
 * @example
 * async function* ticks(): AsyncGenerator<ServerEvent<Tick>> { yield reply.event(tick, { id: 1 }) }
 */
export interface ServerEvent<Data = unknown> {
  readonly '~event': true
  readonly data: Data
}

/** The data of an item of an event stream. */
export type DataOf<Item> = Item extends ServerEvent<infer Data> ? Data : Item

interface EventOptions {
  /** What an `EventSource` listens for. @default 'message' */
  name?: string
  /** What a client sends as `Last-Event-ID` when it reconnects. */
  id?: string | number
  /** How long a client waits before it reconnects, in milliseconds. */
  retry?: number
}

/**
 * Gives one event of `reply.events` a name, an id or a reconnection time.
 *
 * @example
 * yield reply.event(order, { name: 'shipped', id: order.version })
 */
export function event<Data extends Literal>(
  data: Data,
  { name, id, retry }: EventOptions = {},
): ServerEvent<AsGiven<Data>> {
  if (retry !== undefined && !(Number.isSafeInteger(retry) && retry >= 0)) {
    throw new RangeError(`An event's retry is a whole number of milliseconds, not ${retry}.`)
  }
  const fields = line('event', name, 'name') + line('id', id) + line('retry', retry)
  return Object.freeze({ [FIELDS]: fields, data }) as never
}

function line(field: string, value: string | number | undefined, option = field): string {
  if (value === undefined) return ''
  const text = String(value)
  if (/[\r\n\0]/.test(text)) {
    throw new TypeError(`An event's ${option} cannot hold a line break or NUL.`)
  }
  return `${field}: ${text}\n`
}

/** An item of an event stream: the lines that come before its data, and that data. */
export function partsOf(item: unknown): { fields: string; data: unknown } {
  const fields = (item as { [FIELDS]?: string } | null | undefined)?.[FIELDS]
  if (fields === undefined) return { fields: '', data: item }
  return { fields, data: (item as ServerEvent).data }
}
