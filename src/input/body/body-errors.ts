import { faultsError, HttpError } from '../../reply/http-error.js'
import type { Issue } from '../../schema/contract.js'

export function bodyError(status: number, issues: readonly Issue[]): HttpError {
  return faultsError(status, 'body', issues)
}

/** A body that cannot be read is a 400, even where one that breaks its schema is a 422. */
export function malformed(code: string, detail: string, pointer = '#'): HttpError {
  return bodyError(400, [{ pointer, code, detail }])
}

export function tooLarge(limit: number, what = 'The body'): HttpError {
  return new HttpError(413, `${what} is larger than the limit of ${limit} bytes.`)
}

export function unsupportedType(accepted: readonly string[]): HttpError {
  const list = new Intl.ListFormat('en', { type: 'disjunction' }).format(accepted)
  return new HttpError(415, `The Content-Type must be ${list}.`, {
    headers: { accept: accepted.join(', ') },
  })
}

export function unsupportedCharset(label: string): HttpError {
  return new HttpError(415, `The charset "${label.slice(0, 40)}" is not supported. Use UTF-8.`)
}

export function bytesGone(): Error {
  return new Error(
    "The request's body has already been read, and its bytes are gone. Mount this router before " +
      'body parsers such as express.json(), or give this path express.raw({ type: "*/*" }) ' +
      'ahead of them. Among steps, RawBody goes first, and none can read after BodyStream.',
  )
}
