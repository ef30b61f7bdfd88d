// Node hands even the shortest response to its socket as several chunks, of which the last is empty.
// For several it allocates a buffer, where one string of up to 16 KiB is written from the stack.
import { Socket } from 'node:net'

type Chunks = Parameters<NonNullable<Socket['_writev']>>[0]

const MOST_JOINED = 16 * 1024

/**
 * Has a connection write a short response as one string. The bytes that it sends are the same. TLS
 * writes beneath this, and is not affected.
 */
export function writeSingly(connection: Socket): void {
  // Any stream can be given to a server as a connection, and may take only buffers.
  const isPlain = Object.getPrototypeOf(connection) === Socket.prototype
  if (isPlain && !Object.hasOwn(connection, '_writev')) connection._writev = writeJoined
}

function writeJoined(this: Socket, chunks: Chunks, done: (error?: Error | null) => void): void {
  const text = latin1Of(chunks)
  if (text) this._write(text, 'latin1', done)
  else Socket.prototype._writev!.call(this, chunks, done)
}

/** A character for each byte of the chunks, if the bytes are few and no text needs encoding. */
function latin1Of(chunks: Chunks): string | undefined {
  let text = ''
  for (const { chunk, encoding } of chunks) {
    const part = chunk as string | Buffer
    if (text.length + part.length > MOST_JOINED) return undefined
    if (typeof part !== 'string') text += part.toString('latin1')
    else if (encoding === 'latin1') text += part
    else return undefined
  }
  return text
}
