import type { RawContent } from '../route/wire-types.js'
import { searchOf } from './flatten-query-and-form.js'
import { BYTES, multipartOf } from './write-multipart.js'
import { jsonOf } from './value-text.js'

export interface Payloads {
  body?: unknown
  form?: object | undefined
  raw?: RawContent | undefined
  type?: string | undefined
}

/** What to send, and its content type. `type` decides how `body` or `form` is written. */
export function payloadOf({ body, form, raw, type }: Payloads): [RawContent?, string?] {
  const value = form ?? body
  if (value !== undefined) {
    if (/urlencoded/i.test(`${type}`)) return [searchOf(value as object, 'form').slice(1), type]
    if (!form && !/^multipart/i.test(`${type}`)) {
      return [jsonOf('body', value), type ?? 'application/json']
    }
    raw = multipartOf(value as object)
  }
  // `fetch` knows the type of a text and of a Blob.
  if (raw === undefined || typeof raw === 'string') return [raw]
  return [raw, (raw as Blob).type || BYTES]
}
