// Where generated code writes JSON. Joining strings would cost more: V8 must flatten the
// result, and Node must then measure and encode it.
import type { JsonText } from '../contract.js'

const FIRST_SIZE = 16 * 1024
/** A buffer that has grown past this is not kept for the next reply. */
const MOST_KEPT = 1024 * 1024
/** Past this length, a string is quicker through Node's own encoder than through a loop. */
const LONG = 128
/** Below this, a number's digits can be found with 32-bit integers. */
const MOST_PLAIN = 1e9

const [QUOTE, BACKSLASH, COMMA, BRACE, POINT, ZERO] = [0x22, 0x5c, 0x2c, 0x7b, 0x2e, 0x30]

/** Whether a character stands for itself in a JSON string, as one byte. */
const isPlain = (code: number): boolean =>
  code >= 0x20 && code < 0x80 && code !== QUOTE && code !== BACKSLASH
const NOT_PLAIN = /[^ !#-[\]-~]/

/** By character code, the letter after the backslash, or 0 where JSON has no such short escape. */
const SHORT_ESCAPES = Uint8Array.from({ length: 0x80 }, (_, code) => {
  const text = JSON.stringify(String.fromCharCode(code))
  return text.length === 4 ? text.charCodeAt(2) : 0
})

// For `charCodeAt.call(text)`. V8 has many kinds of string, and where it has met five of them it
// would look `text.charCodeAt` up anew for each character.
const { charCodeAt, codePointAt } = String.prototype

/** The bytes of one JSON text. Each method writes what `JSON.stringify` would. */
export class JsonOutput {
  bytes: Buffer = Buffer.alloc(FIRST_SIZE)
  view: DataView = viewOf(this.bytes)
  /** How many bytes are written. Setting it back undoes a write. */
  length = 0
  isAscii = true

  /** Makes room for `count` more bytes, and gives the place of the first. It may replace `bytes`. */
  reserve(count: number): number {
    if (this.length + count > this.bytes.length) this.#grow(count)
    return this.length
  }

  /** Text that is JSON already. An absent value writes nothing. */
  json(text: string | undefined): void {
    if (text === undefined) return
    const at = this.reserve(text.length > FIRST_SIZE ? Buffer.byteLength(text) : 3 * text.length)
    const count = this.bytes.write(text, at)
    if (count !== text.length) this.isAscii = false
    this.length = at + count
  }

  /** Comes before each member of an object but the first. */
  comma(): void {
    const at = this.reserve(1)
    if (this.bytes[at - 1] !== BRACE) this.bytes[this.length++] = COMMA
  }

  string(text: string): void {
    const { length } = text
    if (length > LONG) return this.#longString(text)
    const start = this.reserve(3 * length + 2) + 1
    const { bytes } = this
    bytes[start - 1] = QUOTE
    for (let index = 0; index < length; index++) {
      const code = charCodeAt.call(text, index)
      if (!isPlain(code)) return this.#encodeFrom(text, index, start + index)
      bytes[start + index] = code
    }
    bytes[start + length] = QUOTE
    this.length = start + length + 1
  }

  /** For a finite number. */
  number(value: number): void {
    // No number's text is longer than -0.0000012345678901234567.
    let at = this.reserve(25)
    const { bytes } = this
    // Ids, counts and prices. V8 would make a string for each, with a call into C++ for a fraction.
    const cents = Math.round(value * 100)
    if (value >= 0 && value < MOST_PLAIN && cents / 100 === value) {
      let whole = value | 0
      const fraction = (cents - 100 * whole) | 0
      for (let power = 10; power <= whole; power *= 10) at++
      let end = at + 1
      do bytes[at--] = ZERO + (whole % 10)
      while ((whole = (whole / 10) | 0))
      if (fraction) {
        bytes[end++] = POINT
        bytes[end++] = ZERO + ((fraction / 10) | 0)
        if (fraction % 10) bytes[end++] = ZERO + (fraction % 10)
      }
      this.length = end
      return
    }
    const text = `${value}`
    for (let index = 0; index < text.length; index++) bytes[at++] = charCodeAt.call(text, index)
    this.length = at
  }

  /** Finishes a string, from its first character that needs an escape or several bytes. */
  #encodeFrom(text: string, index: number, at: number): void {
    const { bytes } = this
    for (const { length } = text; index < length; index++) {
      const code = charCodeAt.call(text, index)
      if (isPlain(code)) {
        bytes[at++] = code
      } else if (code < 0x80 && SHORT_ESCAPES[code]) {
        bytes[at++] = BACKSLASH
        bytes[at++] = SHORT_ESCAPES[code]
      } else {
        const point = codePointAt.call(text, index)!
        // Other control characters, and halves of a pair, are rare enough to start over for.
        if (point < 0x80 || (point >= 0xd800 && point <= 0xdfff))
          return this.json(JSON.stringify(text))
        if (point > 0xffff) index++
        at = putUtf8(bytes, at, point)
        this.isAscii = false
      }
    }
    bytes[at] = QUOTE
    this.length = at + 1
  }

  #longString(text: string): void {
    if (NOT_PLAIN.test(text)) return this.json(JSON.stringify(text))
    const at = this.reserve(text.length + 2)
    this.bytes.write(text, at + 1, 'latin1')
    this.bytes[at] = this.bytes[at + text.length + 1] = QUOTE
    this.length = at + text.length + 2
  }

  #grow(count: number): void {
    const bytes = Buffer.alloc(Math.max(2 * this.bytes.length, this.length + count))
    this.bytes.copy(bytes, 0, 0, this.length)
    this.bytes = bytes
    this.view = viewOf(bytes)
  }
}

/** Writes a code point from 0x80 up, and gives the place after it. */
function putUtf8(bytes: Buffer, at: number, point: number): number {
  const more = point < 0x800 ? 1 : point < 0x10000 ? 2 : 3
  // The first byte opens with a 1 for each byte of the whole.
  bytes[at++] = (0xff80 >> more) | (point >> (6 * more))
  for (let left = more - 1; left >= 0; left--) bytes[at++] = 0x80 | ((point >> (6 * left)) & 0x3f)
  return at
}

const viewOf = ({ buffer, byteOffset, length }: Buffer): DataView =>
  new DataView(buffer, byteOffset, length)

/** Kept for the next reply. It is taken away while in use, so two writers never share it. */
let spare: JsonOutput | undefined

/** A copy of what `write` writes for a value, or `undefined` if that is nothing. */
export function written<Extra>(
  write: (value: unknown, out: JsonOutput, extra: Extra) => unknown,
  value: unknown,
  extra: Extra,
): JsonText | undefined {
  const out = spare ?? new JsonOutput()
  spare = undefined
  try {
    write(value, out, extra)
    const { bytes, length, isAscii } = out
    if (length === 0) return undefined
    return isAscii ? bytes.toString('latin1', 0, length) : Buffer.from(bytes.subarray(0, length))
  } finally {
    out.length = 0
    out.isAscii = true
    if (out.bytes.length <= MOST_KEPT) spare = out
  }
}
