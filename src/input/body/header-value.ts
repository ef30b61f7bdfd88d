import { charsetNamed } from '../charset.js'
import { unsupportedCharset } from './body-errors.js'

/** A `Content-Type` or a `Content-Disposition`. */
export interface HeaderValue {
  /** In lower case, such as `text/plain` or `form-data`. */
  readonly type: string
  readonly parameters: ReadonlyMap<string, string>
}

const NONE = new Map<string, string>()
// Browsers do not escape a backslash, so it only escapes a quote that cannot be the closing one.
const PARAMETER = /;\s*([^\s;=]+)\s*=\s*(?:"((?:\\"(?!\s*(?:;|$))|[^"])*)"|([^;"][^;]*))/g

/** Takes what clients really send, which strict parsers refuse: `a/b;`, `boundary=x=/y`, `C:\x`. */
export function parseHeaderValue(header = ''): HeaderValue {
  const end = header.indexOf(';')
  if (end < 0) return { type: header.trim().toLowerCase(), parameters: NONE }
  const parameters = new Map<string, string>()
  for (const [, name, quoted, bare] of header.matchAll(PARAMETER)) {
    parameters.set(name!.toLowerCase(), quoted?.replaceAll('\\"', '"') ?? bare!.trim())
  }
  return { type: header.slice(0, end).trim().toLowerCase(), parameters }
}

/** The charset that a label names, if there is a label. One that cannot be decoded is a 415. */
export function declaredCharset(label: string | undefined): string | undefined {
  if (!label) return undefined
  const charset = charsetNamed(label)
  if (charset) return charset
  throw unsupportedCharset(label)
}
