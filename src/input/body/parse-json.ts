import { isDeeperThan } from '../../schema/depth.js'
import type { Limits } from '../../exchange/limits.js'
import { decodeText, notValidIn, UTF8 } from '../charset.js'
import { tooDeep } from '../field-collector.js'
import { bodyError, malformed, unsupportedCharset } from './body-errors.js'
import { describeFault } from './json-syntax.js'

/** What a JSON text is part of, for its errors. */
interface Origin {
  readonly name: string
  readonly pointer: string
  /** The levels of nesting around it. */
  readonly depth: number
}

const BODY: Origin = { name: 'The body', pointer: '#', depth: 0 }

export function decodeJson(bytes: Buffer, declared: string | undefined, origin = BODY): string {
  const charset = evidentCharset(bytes) ?? declared ?? UTF8
  const text = decodeText(bytes, charset)
  if (text !== undefined) return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text
  const advice = 'Send UTF-8, or name the charset in the Content-Type.'
  throw malformed('encoding', `${notValidIn(charset, origin.name)} ${advice}`, origin.pointer)
}

export function parseJson(text: string, limits: Limits, origin = BODY): unknown {
  let value: unknown
  try {
    value = JSON.parse(text)
  } catch {
    const detail = `${origin.name} is not valid JSON: ${describeFault(text)}.`
    throw malformed('syntax', detail, origin.pointer)
  }
  // Each level takes two characters.
  const levels = limits.depth - origin.depth
  return text.length > 2 * levels ? withinDepth(value, limits, levels) : value
}

export function withinDepth<Value>(value: Value, limits: Limits, levels = limits.depth): Value {
  if (levels !== Infinity && isDeeperThan(value, levels)) {
    throw bodyError(400, [tooDeep(limits)])
  }
  return value
}

/** JSON starts with a byte-order mark or an ASCII character, so its first bytes give UTF-16 away. */
function evidentCharset(bytes: Buffer): string | undefined {
  const first = bytes[0]
  const second = bytes[1]
  if (first === 0xef && second === 0xbb) return UTF8
  // Bytes 2 and 3 are both zero only in UTF-32LE, and bytes 0 and 1 only in UTF-32BE.
  if ((first === 0 && second === 0) || (bytes[2] === 0 && bytes[3] === 0)) {
    throw unsupportedCharset('utf-32')
  }
  if (first === 0 || (first === 0xfe && second === 0xff)) return 'utf-16be'
  if (second === 0 || (first === 0xff && second === 0xfe)) return 'utf-16le'
  return undefined
}
