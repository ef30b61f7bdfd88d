import { AsyncResource } from 'node:async_hooks'
import { Readable } from 'node:stream'
import { setImmediate as nextTurn } from 'node:timers/promises'

export type Chunk = string | Uint8Array

/** Gives a chunk that is not empty, or `undefined` at the end. */
type Feed = () => Promise<Chunk | undefined>

// A source that never waits, sent to a client that keeps up, would starve every other request.
const CHUNKS_A_TURN = 64

/** The payload of a streamed reply. It pulls a chunk only when the one before has been taken. */
export class Pump extends Readable {
  readonly #feed: Feed
  #pulls = 0
  #pulling = false
  #stopped = false

  constructor(first: Chunk, feed: Feed) {
    super({ highWaterMark: 0 })
    // A read that the socket asks for would otherwise lose the request's AsyncLocalStorage.
    this.#feed = AsyncResource.bind(feed)
    this.push(first)
  }

  /** Sends a chunk out of turn, unless the client has yet to take an earlier one. */
  interject(chunk: Chunk): void {
    if (!this.#stopped && this.readableLength === 0) this.push(chunk)
  }

  /** Ends the body here, as a whole one. */
  finish(): void {
    if (this.#stopped) return
    this.#stopped = true
    this.push(null)
  }

  override _read(): void {
    if (!this.#pulling) void this.#pull()
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.#stopped = true
    done(error)
  }

  async #pull(): Promise<void> {
    this.#pulling = true
    try {
      if (++this.#pulls % CHUNKS_A_TURN === 0) await nextTurn()
      const chunk = await this.#feed()
      this.#pulling = false
      if (chunk === undefined) this.finish()
      else if (!this.#stopped) this.push(chunk)
    } catch (error) {
      // What was written before the failure leaves first.
      await nextTurn()
      if (!this.#stopped) this.destroy(toError(error))
    }
  }
}

// A stream destroyed with a falsy value has not failed.
function toError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new Error('A source threw.', { cause: thrown })
}
