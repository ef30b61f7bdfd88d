import { validateHeaderName, validateHeaderValue, type ServerResponse } from 'node:http'
import { stringifySetCookie } from 'cookie'
import type { HeaderValue, HeaderValues, ReplyOptions } from './types.js'

/** Headers as they are sent: names in lower case, values known to be valid. */
export type WireHeaders = Record<string, string | string[]>

const URLS = new Set(['location', 'content-location'])
const HTTP_DATES = new Set(['date', 'expires', 'last-modified', 'retry-after', 'sunset'])

export function takesHttpDate(name: string): boolean {
  return HTTP_DATES.has(name.toLowerCase())
}

/** Percent-encodes what a URL cannot hold, and leaves escapes that are already there. */
export function encodeUrl(url: string): string {
  return url.replace(/[^\x21-\x7e]+|["<>`{}]/g, (text) =>
    Buffer.from(text).toString('hex').toUpperCase().replace(/../g, '%$&'),
  )
}

/** Adds a reply's headers and cookies to `wire`. Throws on any that HTTP cannot carry. */
export function addHeaders(wire: WireHeaders, { headers, cookies }: ReplyOptions): WireHeaders {
  for (const [given, value] of Object.entries(headers ?? {})) {
    if (value === undefined || value === null) continue
    validateHeaderName(given)
    const name = given.toLowerCase()
    const text = textOf(name, value)
    if (isFraming(name, text)) continue
    for (const line of [text].flat()) validateHeaderValue(given, line)
    wire[name] = combine(name, wire[name], text)
  }
  for (const [name, given] of Object.entries(cookies ?? {})) {
    const cookie = typeof given === 'string' ? { value: given } : given
    const line = stringifySetCookie({ path: '/', ...cookie, name })
    wire['set-cookie'] = combine('set-cookie', wire['set-cookie'], [line])
  }
  return wire
}

/** Whether a header says how a message travels. An upstream's would be false of this one. */
function isFraming(name: string, text: string | string[]): boolean {
  if (name === 'connection') return !/^close$/i.test(String(text))
  return name === 'transfer-encoding' || name === 'trailer' || name === 'keep-alive'
}

/** The headers of a reply that `.with()` adds to, by the rule of `combine`. */
export function mergeHeaders(earlier: HeaderValues, later: HeaderValues = {}): HeaderValues {
  const merged = { ...earlier, ...later }
  for (const [name, value] of Object.entries(later)) {
    const held = earlier[name]
    const lower = name.toLowerCase()
    if (held && value && isList(lower)) {
      merged[name] = combine(lower, textOf(lower, held), textOf(lower, value))
    }
  }
  return merged
}

const isList = (name: string): boolean => name === 'set-cookie' || name === 'vary'

/** A later header replaces an earlier one, but for the two that are lists built up by many hands. */
export function combine(
  name: string,
  earlier: string | number | string[] | undefined,
  later: string | string[],
): string | string[] {
  if (earlier === undefined || !isList(name)) return later
  const lines = [earlier, later].flat().map(String)
  if (name === 'set-cookie') return lines
  return [...new Set(lines.flatMap((line) => line.split(',').map((one) => one.trim())))].join(', ')
}

const BODY_HEADER = /^(content-(?!security-)|(transfer-encoding|etag|last-modified|expires)$)/

/** What was set on the response for a body that never came must not label a problem. */
export function dropBodyHeaders(response: ServerResponse): void {
  for (const name of response.getHeaderNames()) {
    const caches =
      name === 'cache-control' && !/no-store|no-cache/.test(`${response.getHeader(name)}`)
    if (caches || BODY_HEADER.test(name)) response.removeHeader(name)
  }
}

function textOf(name: string, value: NonNullable<HeaderValue>): string | string[] {
  if (Array.isArray(value)) return value.map(String)
  // A line break is left to be refused, as in any other header.
  if (URLS.has(name) && !/[\r\n\0]/.test(String(value))) return encodeUrl(String(value))
  if (!(value instanceof Date)) return String(value)
  const iso = value.toISOString() // throws on an invalid date
  return takesHttpDate(name) ? value.toUTCString() : iso
}
