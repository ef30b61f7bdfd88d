import { Console } from 'node:console'
import { randomUUID } from 'node:crypto'
import type { IncomingMessage } from 'node:http'

const LEVELS = ['debug', 'info', 'warn', 'error'] as const
type Level = (typeof LEVELS)[number]

/** pino, winston, `console`, or any object whose methods take `(message, fields)`. */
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
  const target = logger as Record<Level | 'log', (...args: unknown[]) => unknown>
  try {
    // pino and bunyan take the fields first.
    if ('bindings' in logger || 'addSerializers' in logger) target[level](fields, message)
    // winston writes a nested Error as {}, and drops the fields of a message that holds "%s".
    else if ('transports' in logger) target.log({ ...withPlainErrors(fields), level, message })
    else if (logger instanceof Console) target[level]('%s', message, fields)
    else target[level](message, fields)
  } catch (error) {
    // A broken logger must not take the request down with it.
    console.error('%s', message, fields, error)
  }
}

function withPlainErrors(fields: object, depth = 0): Fields {
  const plain = (value: unknown): unknown => {
    if (!(value instanceof Error) || depth > 8) return value
    const { name, message, stack, cause } = value
    const errors = value instanceof AggregateError ? { errors: value.errors.map(plain) } : {}
    return withPlainErrors({ ...value, name, message, stack, cause, ...errors }, depth + 1)
  }
  return Object.fromEntries(Object.entries(fields).map(([key, value]) => [key, plain(value)]))
}

const requestIds = new WeakMap<IncomingMessage, string>()

export function requestIdOf(request: IncomingMessage): string {
  if (!requestIds.has(request)) {
    const sent = request.headers['x-request-id']
    const sound = typeof sent === 'string' && /^[\w.:=+/-]{1,128}$/.test(sent)
    requestIds.set(request, sound ? sent : randomUUID())
  }
  return requestIds.get(request)!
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
  return typeof given === 'object' && given && !Array.isArray(given) ? given : { value: given }
}
