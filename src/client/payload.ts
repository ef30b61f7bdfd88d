import type { RawContent } from '../route/wire-types.js'
import { BYTES, multipartOf } from './write-multipart.js'
import { jsonOf } from './value-text.js'

export interface Payloads {
  body?: unknown
  form?: object | undefined
  raw?: RawContent | undefined
}

/** What to send, and the content type that it has unless a header gives another. */
export function payloadOf({ body, form, raw }: Payloads): [RawContent?, string?] {
  if (body !== undefined) return [jsonOf('body', body), 'application/json']
  const content = form ? multipartOf(form) : raw
  // `fetch` knows the type of a text and of a Blob.
  if (content === undefined || typeof content === 'string') return [content]
  return [content, (content as Blob).type || BYTES]
}
