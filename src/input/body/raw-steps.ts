import type { Readable } from 'node:stream'
import { isInRanges, toRanges } from '../../primitives/media-range.js'
import type { Exchange } from '../../exchange/exchange.js'
import type { Step } from '../../step/types.js'
import { inputStep } from '../input-step.js'
import { parseHeaderValue } from './header-value.js'
import { limitOf, type BodyOptions } from './body-options.js'
import { bytesOf, hasBody, readBody, refuseType, streamBody } from './body-source.js'

interface RawOptions extends BodyOptions {
  /** The media types to take, such as `text/csv` or `image/*`. Any other is a 415. */
  readonly type?: string | readonly string[]
}

/**
 * Adds the body's bytes as `raw`. `Body` or `Form` may follow, and read the same bytes.
 *
 * @example
 * route.post('/hooks').use(RawBody()).use(({ raw }) => verify(raw)).use(Body(Event))
 */
export function RawBody(options: RawOptions = {}): Step<{}, { raw: Buffer }, { raw: unknown }> {
  return bytesStep('RawBody', 'raw', options, async (exchange, given) => {
    const limit = given ?? exchange.settings.limits.body
    return bytesOf(exchange, await readBody(exchange, limit), limit)
  })
}

/**
 * Adds the body as `stream`, and buffers none of it. Past the limit, the stream fails with an
 * error that is a 413 once it is thrown.
 *
 * @example
 * route.put('/backup').use(BodyStream()).handler(({ stream }) => writeFile('backup.tar', stream))
 */
export function BodyStream(
  options: RawOptions = {},
): Step<{}, { stream: Readable }, { raw: unknown }> {
  return bytesStep('BodyStream', 'stream', options, (exchange, limit) =>
    streamBody(exchange, limit ?? exchange.settings.limits.stream),
  )
}

function bytesStep(
  name: string,
  field: string,
  options: RawOptions,
  read: (exchange: Exchange, limit: number | undefined) => unknown,
): never {
  const limit = limitOf(name, options)
  const types = toRanges(`The type of ${name}()`, [options.type ?? '*/*'].flat())
  return inputStep(field, { in: 'body', types }, (exchange) => {
    const { request } = exchange
    // RFC 9110 lets a server take bytes that have no type as this one.
    const type =
      parseHeaderValue(request.headers['content-type']).type || 'application/octet-stream'
    if (hasBody(request) && !isInRanges(type, types)) refuseType(exchange, types)
    return read(exchange, limit)
  })
}
