// A Buffer takes some hundred bytes besides its content, and a client may send a chunk a byte.
const JOIN_EVERY = 256

/** Holds chunks of a body, in memory that is in proportion to their bytes. */
export class ChunkList {
  readonly #chunks: Buffer[] = []
  #unjoined = 0

  add(chunk: Buffer): void {
    this.#chunks.push(chunk)
    if (++this.#unjoined < JOIN_EVERY) return
    this.#chunks.push(Buffer.concat(this.#chunks.splice(-JOIN_EVERY)))
    this.#unjoined = 0
  }

  /** Gives all the bytes, and forgets them. */
  take(): Buffer {
    this.#unjoined = 0
    return this.#chunks.length === 1 ? this.#chunks.pop()! : Buffer.concat(this.#chunks.splice(0))
  }
}
