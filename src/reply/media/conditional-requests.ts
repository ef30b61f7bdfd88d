import type { IncomingHttpHeaders } from 'node:http'
import fresh from 'fresh'
import parseRange from 'range-parser'
import type { WireHeaders } from '../headers.js'
import { HttpError } from '../http-error.js'

/** The first and last byte of a part of a file. */
export interface ByteRange {
  readonly start: number
  readonly end: number
}

/** Whether the client's copy is the one that a reply with these headers would send. */
export function isFresh(request: IncomingHttpHeaders, reply: Readonly<WireHeaders>): boolean {
  // `Cache-Control: no-cache` is left out: it speaks to caches, and `fetch` adds it to every
  // conditional request.
  const { 'if-none-match': tags, 'if-modified-since': since } = request
  return fresh({ 'if-none-match': tags, 'if-modified-since': httpDate(since) }, reply)
}

/** The headers of a 304: all but those that describe the body it does not have. */
export function notModifiedHeaders(headers: Readonly<WireHeaders>): WireHeaders {
  const ofBody = /^content-(type|length|encoding|language|range|disposition)$/
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !ofBody.test(name)))
}

/** Throws a 412 if the client asks for a version that this is not. */
export function assertUnchanged(request: IncomingHttpHeaders, reply: Readonly<WireHeaders>): void {
  const { 'if-match': tags, 'if-unmodified-since': since } = request
  const changed = tags
    ? tags !== '*' && !tags.match(/(W\/)?"[^"]*"/g)?.some((tag) => isStrongMatch(tag, reply))
    : modifiedAt(reply) > Date.parse(httpDate(since) ?? '')
  if (changed) throw new HttpError(412, 'The file has changed.')
}

/** The one part that the client asks for, or none for the whole. Throws a 416 if it is outside. */
export function rangeOf(
  request: IncomingHttpHeaders,
  reply: Readonly<WireHeaders>,
  size: number,
): ByteRange | undefined {
  const { range, 'if-range': version } = request
  if (!range || !/^bytes=/i.test(range)) return undefined
  if (typeof version === 'string' && !isVersion(version, reply)) return undefined
  // A range that ends before it starts is invalid, which is not the same as outside the file.
  const bounds = [...range.matchAll(/[=,]\s*(\d+)-(\d+)/g)]
  if (bounds.some(([, start, end]) => Number(start) > Number(end))) return undefined
  // More of the end than there is means all of it, where the parser would refuse.
  if (Number(/^bytes=-(\d+)$/i.exec(range)?.[1]) > size) return undefined

  const ranges = parseRange(size, range, { combine: true })
  if (ranges === -1) {
    const headers = { 'content-range': `bytes */${size}` }
    throw new HttpError(416, `The range is outside the file's ${size} bytes.`, { headers })
  }
  return ranges !== -2 && ranges.length === 1 ? ranges[0] : undefined
}

function isVersion(version: string, reply: Readonly<WireHeaders>): boolean {
  if (version.includes('"')) return isStrongMatch(version, reply)
  return Date.parse(httpDate(version) ?? '') === modifiedAt(reply)
}

function isStrongMatch(tag: string, reply: Readonly<WireHeaders>): boolean {
  return tag === reply.etag && !tag.startsWith('W/')
}

function modifiedAt(reply: Readonly<WireHeaders>): number {
  return Date.parse(String(reply['last-modified']))
}

/** The text, if it is an HTTP date. RFC 9110 has any other ignored, and `Date.parse` takes even `0`. */
function httpDate(text = ''): string | undefined {
  if (/^\w{3,9}, \d\d[ -]\w{3}[ -]\d{2,4} [\d:]{8} GMT$/.test(text)) return text
  return /^\w{3} \w{3} [ \d]\d [\d:]{8} \d{4}$/.test(text) ? `${text} GMT` : undefined
}
