import { HttpError } from './http-error.js'
import { problemOf } from './problem.js'
import type { HeaderValues } from './types.js'
import { ReplyValue } from './reply-value.js'

interface StatusError {
  status?: unknown
  statusCode?: unknown
  expose?: unknown
  message?: unknown
  headers?: HeaderValues
}

const TRUSTED = Symbol.for('yupera.trusted')

/** Marks an error from Express middleware, where a bare `status` is meant for the client. */
export function trustStatus(error: unknown): void {
  if (typeof error === 'object' && error !== null) {
    Reflect.defineProperty(error, TRUSTED, { value: true })
  }
}

/**
 * The problem that a thrown value asks for, if it asks for one. A `status` alone is not enough:
 * HTTP clients put another server's status on their errors. `http-errors` also sets `expose`.
 */
export function replyFor(error: unknown): ReplyValue | undefined {
  if (error instanceof HttpError)
    return new ReplyValue(error.status, 'problem', error.problem, error)
  if (typeof error !== 'object' || error === null) return undefined

  const { statusCode, status = statusCode, expose, message, headers } = error as StatusError
  if (typeof expose !== 'boolean' && !(TRUSTED in error)) return undefined
  if (typeof status !== 'number' || !Number.isInteger(status) || status < 400 || status > 599) {
    return undefined
  }
  const detail = expose === true && typeof message === 'string' ? message : undefined
  const options = typeof expose === 'boolean' ? { headers } : undefined
  return new ReplyValue(status, 'problem', problemOf(status, detail), options)
}
