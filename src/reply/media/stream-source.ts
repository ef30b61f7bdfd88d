import { finished, type Readable } from 'node:stream'

type Result = IteratorResult<unknown, unknown>

interface Cursor {
  next(): PromiseLike<Result> | Result
  close(): unknown
}

const ignore = (): void => undefined

/**
 * A Node stream, a web stream or an async iterable, read one item at a time. From the moment it
 * is wrapped, no error of its own goes unhandled.
 */
export class Source {
  readonly #cursor: Cursor
  #claimed = false
  #over = false
  #waiting = false
  #closing: Promise<void> | undefined
  #interrupt: ((reason: Error) => void) | undefined

  constructor(source: unknown) {
    if (!isAsyncIterable(source)) {
      throw new TypeError('Expected a Node stream, a web stream or an async iterable to send.')
    }
    this.#cursor = cursorOf(source)
  }

  /** Whether it has been asked for an item and has yet to answer. */
  get waiting(): boolean {
    return this.#waiting
  }

  /** Reserves the source for one response. */
  claim(): void {
    if (this.#claimed) throw new TypeError('A streamed reply can be sent only once.')
    this.#claimed = true
  }

  /** Closes the source, unless a response has claimed it. */
  discard(): void {
    if (!this.#claimed) void this.close()
    this.#claimed = true
  }

  /** Rejects with an `AbortError` once the source is closed, also if it was still waiting. */
  next(): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (this.#closing) return reject(closedError())
      this.#interrupt = reject
      this.#read().then(resolve, reject)
    })
  }

  /** Resolves when the source has let go of what it holds. Nobody has to listen. */
  close(): Promise<void> {
    if (!this.#closing) {
      this.#closing = this.#release()
      this.#closing.catch(ignore)
      this.#interrupt?.(closedError())
    }
    return this.#closing
  }

  async #read(): Promise<Result> {
    if (this.#over) return { done: true, value: undefined }
    this.#waiting = true
    try {
      const result = await this.#cursor.next()
      this.#over = result.done === true
      return result
    } catch (error) {
      this.#over = true
      throw error
    } finally {
      this.#waiting = false
    }
  }

  async #release(): Promise<void> {
    if (!this.#over) await this.#cursor.close()
  }
}

export function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return typeof (value as AsyncIterable<unknown> | undefined)?.[Symbol.asyncIterator] === 'function'
}

function closedError(): Error {
  return new DOMException('The response is over.', 'AbortError')
}

// A stream's own iterator cannot be closed before its first read, nor during one.
function cursorOf(source: AsyncIterable<unknown>): Cursor {
  if (source instanceof ReadableStream) {
    const reader = source.getReader()
    return { next: () => reader.read() as Promise<Result>, close: () => reader.cancel() }
  }
  const iterator = source[Symbol.asyncIterator]()
  const next = (): Promise<Result> => iterator.next()
  if (!('pipe' in source && 'destroy' in source)) return { next, close: () => iterator.return?.() }

  const stream = source as Readable
  stream.on('error', ignore)
  return { next, close: () => destroy(stream) }
}

function destroy(stream: Readable): Promise<unknown> {
  stream.destroy()
  return new Promise((done) => finished(stream, done))
}
