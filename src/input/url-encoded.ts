import { Refusal } from '../schema/contract.js'
import { pointerTo } from '../schema/pointer.js'
import type { Limits } from '../exchange/limits.js'
import { decodeText, notValidIn, UTF8 } from './charset.js'
import { addField, addFieldAt, pathOf, tooDeep, tooManyFields, type Fields } from './field-tree.js'

const [AMPERSAND, EQUALS, PERCENT, PLUS] = [0x26, 0x3d, 0x25, 0x2b]

/**
 * Reads a query string or a form into a tree of fields, or gives a `Refusal`. Each character of
 * `text` is one byte, as in Node's `request.url`.
 */
export function parseUrlEncoded(
  text: string,
  declared: readonly string[],
  limits: Limits,
  charset = UTF8,
): Fields | Refusal {
  const fields: Fields = {}
  let count = 0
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
    if (++count > limits.fields) return tooManyFields(limits)

    let name: string | undefined = text.slice(start, equals < 0 ? end : equals)
    let value: string | undefined = equals < 0 ? '' : text.slice(equals + 1, end)
    if (!plain) {
      name = percentDecode(name.replaceAll('+', ' '), charset)
      if (name === undefined) return undecodable([], charset, "A field's name")
      value = percentDecode(value.replaceAll('+', ' '), charset)
      if (value === undefined) return undecodable(pathOf(name, declared), charset, 'The value')
    }
    if (!name.endsWith(']')) {
      addField(fields, name, value)
      continue
    }
    const path = pathOf(name, declared)
    if (path.length > limits.depth) return tooDeep(limits)
    addFieldAt(fields, path, value)
  }
  return fields
}

/** Gives `undefined` for bytes that are not valid in the charset. A stray `%` stays text. */
export function percentDecode(text: string, charset: string): string | undefined {
  if (charset === UTF8 && !/[\x80-\xff]/.test(text)) {
    try {
      return text.includes('%') ? decodeURIComponent(text) : text
    } catch {
      // It does not tell a stray `%` from bad bytes.
    }
  }
  // Only code that has rewritten the URL can have put wider characters in it.
  const bytes = Buffer.from(text, /[\u0100-\uffff]/.test(text) ? 'utf8' : 'latin1')
  let length = 0
  for (let index = 0; index < bytes.length; index++) {
    const byte =
      bytes[index] === PERCENT ? digit(bytes[index + 1]) * 16 + digit(bytes[index + 2]) : NaN
    bytes[length++] = byte >= 0 ? byte : bytes[index]!
    if (byte >= 0) index += 2
  }
  return decodeText(bytes.subarray(0, length), charset)
}

function digit(code = 0): number {
  return parseInt(String.fromCharCode(code), 16)
}

export function undecodable(path: readonly string[], charset: string, what: string): Refusal {
  const pointer = pointerTo(path.filter(Boolean))
  return new Refusal([{ pointer, code: 'encoding', detail: notValidIn(charset, what) }])
}
