import type { Readable } from 'node:stream'
import type { Exchange } from '../../exchange/exchange.js'
import type { Step } from '../../step/types.js'
import { inputStep } from '../input-step.js'
import { limitOf, typesOf, type BodyOptions } from './body-options.js'
import { bytesOf, hasBody, readBody, refuseUnlessEmpty, streamBody } from './body-source.js'
import { contentTypeOf, takesType } from './body-types.js'

/**
 * Adds the body's bytes as `raw`. `Body` or `Form` may follow, and read the same bytes.
 *
 * @example
 * route.post('/hooks').use(RawBody()).use(({ raw }) => verify(raw)).use(Body(Event))
 */
export function RawBody(options: BodyOptions = {}): Step<{}, { raw: Buffer }, { raw: unknown }> {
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
  options: BodyOptions = {},
): Step<{}, { stream: Readable }, { raw: unknown }> {
  return bytesStep('BodyStream', 'stream', options, (exchange, limit) =>
    streamBody(exchange, limit ?? exchange.settings.limits.stream),
  )
}

function bytesStep(
  name: string,
  field: string,
  options: BodyOptions,
  read: (exchange: Exchange, limit: number | undefined) => unknown,
): never {
  const limit = limitOf(name, options)
  const types = typesOf(name, options, Object.freeze(['*/*']))
  return inputStep(field, { in: 'body', types }, (exchange) => {
    const { request } = exchange
    const { type } = contentTypeOf(request)
    if (takesType(types, type) || !hasBody(request)) return read(exchange, limit)
    return refuseUnlessEmpty(exchange, types).then(() => read(exchange, limit))
  })
}
