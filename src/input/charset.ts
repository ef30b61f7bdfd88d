import { isUtf8 } from 'node:buffer'

export const UTF8 = 'utf-8'

// ASCII is read as UTF-8, which holds it. The web's table would let any byte through.
const ALIASES = /^(?:utf-?8|(?:us-)?ascii)$/i

/** The standard name for a charset's label, or `undefined` if it cannot be decoded. */
export function charsetNamed(label: string): string | undefined {
  if (ALIASES.test(label)) return UTF8
  try {
    return new TextDecoder(label.replace(/^latin-1$/i, 'latin1')).encoding
  } catch {
    return undefined
  }
}

/** The text that the bytes spell, or `undefined` if they are not valid in the charset. */
export function decodeText(bytes: Buffer, charset: string): string | undefined {
  if (charset === UTF8) {
    const text = bytes.toString()
    return text.includes('\uFFFD') && !isUtf8(bytes) ? undefined : text
  }
  try {
    const decoder = new TextDecoder(charset, { fatal: true })
    // Unless it streams, Node 20 decodes the euro sign of windows-1252 as a control character.
    return decoder.decode(bytes, { stream: true }) + decoder.decode()
  } catch {
    return undefined
  }
}

/** The same, with U+FFFD for each byte that is not valid. */
export function decodeLosing(bytes: Buffer, charset: string): string {
  return new TextDecoder(charset).decode(bytes)
}

export function notValidIn(charset: string, what: string): string {
  return `${what} is not valid ${charset.toUpperCase()}.`
}

const HEX_DIGITS = Array.from({ length: 256 }, (_, code) => parseInt(String.fromCharCode(code), 16))

/** The byte that two hexadecimal digits spell, or `NaN`. */
export function hexByteAt(bytes: Buffer, at: number): number {
  return HEX_DIGITS[bytes[at] ?? 0]! * 16 + HEX_DIGITS[bytes[at + 1] ?? 0]!
}
