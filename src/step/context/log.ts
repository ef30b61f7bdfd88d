import { Console } from 'node:console'
import { randomUUID } from 'node:crypto'
import type { IncomingMessage } from 'node:http'
import { isThenable } from '../../primitives/maybe-promise.js'

const LEVELS = ['debug', 'info', 'warn', 'error'] as const
type Level = (typeof LEVELS)[number]

/**
 * pino, winston, `console`, or any object whose methods take `(message, fields)`.
 *
 * @example
 * const logger: Logger = pino()
 */
export type Logger = { readonly [Name in Level]: (...args: never[]) => unknown }

interface LogMethod {
  (message: string, fields?: unknown): void
  (fields: object, message?: string): void
}

/**
 * A request's logger. Each line carries the request's id and its route.
 *
 * @example
 * log.info('Charged', { orderId })
 * log.error('Charge failed', error)
 */
export interface Log {
  /** From a sound `X-Request-Id` header, or else random. */
  readonly requestId: string
  readonly debug: LogMethod
  readonly info: LogMethod
  readonly warn: LogMethod
  readonly error: LogMethod
}

type Fields = Record<string, unknown>

export function assertLogger(logger: Logger | false): void {
  const missing = logger !== false && LEVELS.find((level) => typeof logger?.[level] !== 'function')
  if (missing) throw new TypeError(`A logger needs a method "${missing}". Pass false for silence.`)
}

/** Writes one line in the argument order that the logger expects. Errors go under `err`. */
export function writeLog(
  logger: Logger | false,
  level: Level,
  message: string,
  fields: Fields = {},
): void {
  if (logger === false) return
  // A broken logger must not take the request, or the process, down with it.
  const rescue = (error: unknown): void => console.error('%s', message, fields, error)
  try {
    const written = callLogger(logger, level, message, fields)
    if (isThenable(written)) written.then(undefined, rescue)
  } catch (error) {
    rescue(error)
  }
}

function callLogger(logger: Logger, level: Level, message: string, fields: Fields): unknown {
  const target = logger as Record<Level | 'log', (...args: unknown[]) => unknown>
  // pino and bunyan take the fields first, and have a serializer for `err` alone.
  if ('bindings' in logger || 'addSerializers' in logger) {
    const { err } = fields
    return target[level]({ ...withPlainErrors(fields), ...(err ? { err } : {}) }, message)
  }
  // winston's own methods drop the fields of a message that holds "%s".
  if ('transports' in logger) return target.log({ ...withPlainErrors(fields), level, message })
  if (logger instanceof Console) return target[level]('%s', message, fields)
  return target[level](message, fields)
}

/** JSON writes an Error as `{}`. `within` holds the errors around these fields, to cut a cycle. */
function withPlainErrors(fields: object, within: readonly Error[] = []): Fields {
  const plain = (value: unknown): unknown => {
    if (!(value instanceof Error)) return value
    if (within.includes(value)) return '[Circular]'
    const { name, message, stack, cause, errors } = value as Partial<AggregateError>
    return withPlainErrors({ ...value, name, message, stack, cause, errors }, [...within, value])
  }
  return Object.fromEntries(
    Object.entries(fields)
      .filter(([, value]) => value !== undefined)
      .map(([key, value]) => [key, Array.isArray(value) ? value.map(plain) : plain(value)]),
  )
}

// Registered, so that the access log and a route agree even if they come from two copies of this package.
const REQUEST_ID = Symbol.for('yupera.requestId')

export function requestIdOf(request: IncomingMessage & { [REQUEST_ID]?: string }): string {
  const sent = request.headers['x-request-id']
  const isSound = typeof sent === 'string' && /^[\w.:=+/-]{1,128}$/.test(sent)
  return (request[REQUEST_ID] ??= isSound ? sent : randomUUID())
}

export function createLog(logger: Logger | false, requestId: string, route: string): Log {
  const method = (level: Level) => (first: unknown, second?: unknown) => {
    const [message, given] = typeof first === 'string' ? [first, second] : [second, first]
    const text = message ?? (given instanceof Error ? given.message : '')
    writeLog(logger, level, String(text), { ...fieldsOf(given), requestId, route })
  }
  return {
    requestId,
    debug: method('debug'),
    info: method('info'),
    warn: method('warn'),
    error: method('error'),
  }
}

function fieldsOf(given: unknown): object | undefined {
  if (given instanceof Error) return { err: given }
  if (given === undefined) return undefined
  const hasFields = Object.prototype.toString.call(given) === '[object Object]'
  return hasFields ? (given as object) : { value: given }
}
