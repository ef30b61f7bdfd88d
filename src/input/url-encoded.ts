// `URLSearchParams`, `node:querystring` and `qs` hide bytes that are not valid, and the first two
// cannot tell `flag` from `flag=`. None says when it has passed over a field that breaks a limit.
import { decodeLosing, decodeText, hexByteAt, UTF8 } from './charset.js'
import type { FieldCollector } from './field-collector.js'

const [AMPERSAND, EQUALS, PERCENT, PLUS, SPACE] = [0x26, 0x3d, 0x25, 0x2b, 0x20]

/** Reads a query string or a form. Each character of `text` is one byte, as in `request.url`. */
export function parseUrlEncoded(text: string, into: FieldCollector, charset = UTF8): void {
  for (let start = 0, end = 0; start < text.length; start = ++end) {
    let equals = -1
    let plain = true
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end)
      if (code === AMPERSAND) break
      if (code === EQUALS && equals < 0) equals = end
      else if (code === PERCENT || code === PLUS || code > 0x7f) plain = false
    }
    if (end === start) continue
    into.countField()

    const sentName = text.slice(start, equals < 0 ? end : equals)
    const name = plain ? sentName : decode(sentName, charset)
    const path = into.pathOf(name ?? decodeLosing(percentDecode(sentName, SPACE), charset))
    if (name === undefined) into.undecodable(path, charset, 'name')
    if (equals < 0) {
      into.add(path, into.slotAt(path).isFlag ? 'true' : '')
      continue
    }

    const sent = text.slice(equals + 1, end)
    let value = plain ? sent : decode(sent, charset)
    if (value === undefined) {
      into.undecodable(path, charset, 'value')
      value = decodeLosing(percentDecode(sent, SPACE), charset)
    }
    into.countText(path, value)
    into.checkDepth(path, value)
    into.add(path, value)
  }
}

/** Gives `undefined` for bytes that are not valid in the charset. */
function decode(text: string, charset: string): string | undefined {
  if (charset === UTF8 && !/[+\x80-\xff]/.test(text)) {
    try {
      return text.includes('%') ? decodeURIComponent(text) : text
    } catch {
      // It does not tell a stray `%` from bad bytes.
    }
  }
  return decodeText(percentDecode(text, SPACE), charset)
}

/** The bytes of percent-encoded text. A stray `%` stays, and `+` becomes the byte `plus`. */
export function percentDecode(text: string, plus = PLUS): Buffer {
  // Only code that has rewritten the URL can have put wider characters in it.
  const bytes = Buffer.from(text, /[\u0100-\uffff]/.test(text) ? 'utf8' : 'latin1')
  let length = 0
  for (let index = 0; index < bytes.length; index++) {
    const byte = bytes[index]!
    const escaped = byte === PERCENT ? hexByteAt(bytes, index + 1) : NaN
    bytes[length++] = escaped >= 0 ? escaped : byte === PLUS ? plus : byte
    if (escaped >= 0) index += 2
  }
  return bytes.subarray(0, length)
}
