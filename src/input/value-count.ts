import { DEFAULT_LIMITS, type Limits } from '../exchange/limits.js'
import { faultsError } from '../reply/http-error.js'
import { hexByteAt } from './charset.js'

// Coordinates with two decimals, the densest ordinary data, take nearly 5 bytes for each value.
const BYTES_PER_VALUE = 4
// Checking `{}` costs as much as checking a whole row, as each absent field is checked too.
const VALUES_PER_OBJECT = 4

const [COMMA, BRACKET, BRACE] = [0x2c, 0x5b, 0x7b]
const [QUOTE, BACKSLASH, U, ZERO] = [0x22, 0x5c, 0x75, 0x30]

/** Holds one body to the limit on values. Past it, adding more throws a 413. */
export class ValueCount {
  readonly #mostValues: number
  readonly #mostObjects: number
  #values = 0
  #objects = 0

  /** `size` is the limit in bytes, which the default keeps in step with. */
  constructor({ values }: Limits, size: number) {
    this.#mostValues = values ?? Math.floor(Math.max(size, DEFAULT_LIMITS.body) / BYTES_PER_VALUE)
    this.#mostObjects = values ?? Math.floor(this.#mostValues / VALUES_PER_OBJECT)
  }

  /** Counts the values of a JSON text before it is parsed, which takes long for tiny ones. */
  addJson(text: string): void {
    if (text.length < this.#mostObjects) return
    this.#values++
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index)
      if (code === QUOTE) index = closingQuote(text, index)
      else if (code === COMMA) this.#values++
      else if (code === BRACKET || code === BRACE) {
        if (code === BRACE) this.#objects++
        // Its closer's code is two higher. Unless that comes next, a first value does.
        if (text.charCodeAt(index + 1) !== code + 2) this.#values++
      }
    }
    this.#check()
  }

  /** The same for a value that is parsed already. */
  addParsed(root: unknown): void {
    this.#values++
    // Not by recursion, as the limit on depth can be lifted.
    const waiting = [root]
    while (waiting.length > 0) {
      const value = waiting.pop()
      if (typeof value !== 'object' || value === null) continue
      const held: unknown[] = Array.isArray(value) ? value : Object.values(value)
      this.#values += held.length
      if (held !== value) this.#objects++
      this.#check()
      for (const one of held) if (typeof one === 'object') waiting.push(one)
    }
    this.#check()
  }

  /**
   * Counts the most that a piece of text can add once it is parsed or split: a value for each comma
   * and opening bracket. Those in quotes count too, as a string may be parsed in its turn.
   */
  addText(bytes: Buffer): void {
    for (let index = 0; index < bytes.length; index++) {
      const byte = bytes[index] === BACKSLASH ? unescaped(bytes, index) : bytes[index]
      if (byte === BRACE) this.#objects++
      if (byte === COMMA || byte === BRACKET || byte === BRACE) this.#values++
    }
    this.#check()
  }

  #check(): void {
    if (this.#values <= this.#mostValues && this.#objects <= this.#mostObjects) return
    const objects = this.#values > this.#mostValues ? '' : ` (${this.#mostObjects} objects)`
    const detail = `There are more values than the limit of ${this.#mostValues}${objects}.`
    throw faultsError(413, 'body', [{ pointer: '#', code: 'values', detail }])
  }
}

function closingQuote(text: string, opening: number): number {
  let index = opening + 1
  for (; index < text.length && text.charCodeAt(index) !== QUOTE; index++) {
    if (text.charCodeAt(index) === BACKSLASH) index++
  }
  return index
}

/** The character that JSON's `\u00XX` stands for, or else the backslash that is at `at`. */
function unescaped(bytes: Buffer, at: number): number {
  const isEscape = bytes[at + 1] === U && bytes[at + 2] === ZERO && bytes[at + 3] === ZERO
  return isEscape ? hexByteAt(bytes, at + 4) : BACKSLASH
}
