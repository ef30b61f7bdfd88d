import type { JsonOutput } from './json-output.js'

const MOST_LABELS = 1000
/** The room for each label, in words of four bytes. */
const WORDS = 8
const COLON = 0x3a

/**
 * Writes the label, `"key":`, before each value of a record. It keeps their bytes, as a record mostly
 * has the same keys as the record before it.
 */
export class Labels {
  readonly #keys: string[] = []
  readonly #lengths: number[] = []
  readonly #words: number[] = []

  /** For the entry at `index`. */
  write(out: JsonOutput, key: string, index: number): void {
    out.comma()
    const start = out.reserve(4 * WORDS)
    if (this.#keys[index] !== key) return this.#writeAndKeep(out, key, index)
    const { view } = out
    const length = this.#lengths[index]!
    for (let word = 0; 4 * word < length; word++) {
      view.setInt32(start + 4 * word, this.#words[WORDS * index + word]!, true)
    }
    out.length = start + length
  }

  #writeAndKeep(out: JsonOutput, key: string, index: number): void {
    const start = out.length
    out.string(key)
    const colon = out.reserve(1)
    out.bytes[colon] = COLON
    out.length = colon + 1
    const length = out.length - start
    // Copying a label would not tell the output that it is no longer ASCII.
    const isPlain = length === key.length + '"":'.length
    if (!isPlain || length > 4 * WORDS || index > this.#keys.length || index >= MOST_LABELS) return
    this.#keys[index] = key
    this.#lengths[index] = length
    for (let word = 0; word < WORDS; word++) {
      this.#words[WORDS * index + word] = out.view.getInt32(start + 4 * word, true)
    }
  }
}
