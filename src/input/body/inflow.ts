import type { Transform } from 'node:stream'
import { discardRest } from '../../exchange/discard-upload.js'
import type { Exchange } from '../../exchange/exchange.js'
import { malformed, tooLarge } from './body-errors.js'
import { ChunkList } from './chunk-list.js'
import { compressionOf, inflaterFor, type Inflater } from './decompress.js'

/** Takes a body: any number of chunks, and then either its end or a failure. */
export interface Sink {
  data(chunk: Buffer): void
  end(): void
  fail(error: Error): void
}

// Each chunk costs a call to zlib, a splitter or a disk, and a client may send a chunk a byte. So
// once a body has had many small ones, those that arrive together are joined.
const SMALL_CHUNK = 1024
const MANY_CHUNKS = 16

/** A request's body on its way in: inflated, and held to a limit. */
export class Inflow {
  readonly #compression: string | undefined
  readonly #inflater: Inflater | undefined
  readonly #forget: () => void
  #inflating: Transform | undefined
  #joined: ChunkList | undefined
  #smallChunks = 0
  #received = 0
  #delivered = 0
  #stopped = false

  /** Throws, and reads nothing, if the headers are reason enough to refuse the body. */
  constructor(
    private readonly exchange: Exchange,
    private readonly limit: number,
    private readonly sink: Sink,
  ) {
    const { request } = exchange
    if (exchange.closed) throw cutShort()
    this.#compression = compressionOf(request)
    this.#inflater = this.#compression ? inflaterFor(this.#compression) : undefined
    if (this.#isTooMany(Number(request.headers['content-length']))) throw tooLarge(limit)
    this.#forget = exchange.onClose(() => this.abort())
    request.on('data', this.#receive).on('end', this.#complete).resume()
  }

  pause(): void {
    if (!this.#stopped) (this.#inflating ?? this.exchange.request).pause()
  }

  resume(): void {
    if (!this.#stopped) (this.#inflating ?? this.exchange.request).resume()
  }

  /** Fails the sink, unless it has had the whole body. */
  abort(): void {
    if (!this.#stopped) this.#fail(cutShort())
  }

  /** Tells the sink nothing more, and drops the rest of the body. */
  stop(): void {
    if (this.#stopped) return
    this.#stopped = true
    this.#forget()
    this.#inflating?.destroy()
    const { request } = this.exchange
    // Also at the end: Node would remove a `data` listener itself, in a way that slows the object.
    request.off('data', this.#receive).off('end', this.#complete)
    if (!request.readableEnded) discardRest(this.exchange)
  }

  // Compressed bytes count too, since any number of them can inflate to nothing.
  #isTooMany(received: number): boolean {
    return received > (this.#inflater ? this.limit * 1.01 + 1024 : this.limit)
  }

  readonly #receive = (chunk: Buffer): void => {
    if (this.#isTooMany((this.#received += chunk.length))) return this.#fail(tooLarge(this.limit))
    if (!this.#joined && chunk.length < SMALL_CHUNK && ++this.#smallChunks > MANY_CHUNKS) {
      this.#joined = new ChunkList()
      setImmediate(this.#passJoined)
    }
    if (this.#joined) this.#joined.add(chunk)
    else this.#pass(chunk)
  }

  readonly #passJoined = (): void => {
    const chunk = this.#joined?.take()
    this.#joined = undefined
    if (chunk && !this.#stopped) this.#pass(chunk)
  }

  #pass(chunk: Buffer): void {
    if (!this.#inflater) return this.sink.data(chunk)
    this.#inflating ??= this.#watch(this.#inflater(chunk))
    if (!this.#inflating.write(chunk)) this.exchange.request.pause()
  }

  readonly #complete = (): void => {
    this.#passJoined()
    if (this.#inflating) this.#inflating.end()
    else this.#end()
  }

  #watch(inflating: Transform): Transform {
    return inflating
      .on('data', (chunk: Buffer) => {
        if ((this.#delivered += chunk.length) > this.limit) this.#fail(tooLarge(this.limit))
        else if (!this.#stopped) this.sink.data(chunk)
      })
      .on('drain', () => this.exchange.request.resume())
      .on('end', () => this.#end())
      .on('error', () => {
        this.#fail(malformed('encoding', `The body is not valid ${this.#compression} data.`))
      })
  }

  #end(): void {
    if (this.#stopped) return
    this.stop()
    this.sink.end()
  }

  #fail(error: Error): void {
    if (this.#stopped) return
    this.stop()
    this.sink.fail(error)
  }
}

function cutShort(): Error {
  return new DOMException('The request was over before its body had been read.', 'AbortError')
}
