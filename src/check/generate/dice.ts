import { createHash } from 'node:crypto'
import fc from 'fast-check'

/** Every random choice for one route. The same seed and name give the same choices. */
export class Dice {
  #state: number

  constructor(seed: number, name: string) {
    this.#state = createHash('sha256').update(`${seed} ${name}`).digest().readInt32BE()
  }

  /** A whole number from 0 to `count - 1`. The generator is Mulberry32. */
  below(count: number): number {
    let bits = (this.#state = (this.#state + 0x6d2b79f5) | 0)
    bits = Math.imul(bits ^ (bits >>> 15), bits | 1)
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61)
    return Math.floor((((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32) * count)
  }

  oneIn(count: number): boolean {
    return this.below(count) === 0
  }

  pick<Item>(items: readonly Item[]): Item | undefined {
    return items[this.below(items.length)]
  }

  /** The items, starting at any of them. */
  rotate<Item>(items: readonly Item[]): Item[] {
    const start = this.below(items.length)
    return [...items.slice(start), ...items.slice(0, start)]
  }

  word(length: number, alphabet = 'abcdefghijklmnopqrstuvwxyz'): string {
    return Array.from({ length }, () => alphabet[this.below(alphabet.length)]).join('')
  }

  draw<Value>(arbitrary: fc.Arbitrary<Value>, count = 1): Value[] {
    // Each setting is given, so that `fc.configureGlobal()` does not change what a seed means.
    const settings = { numRuns: count, unbiased: false, examples: [], path: '' }
    return fc.sample(arbitrary, { ...settings, seed: this.below(2 ** 31) })
  }
}
