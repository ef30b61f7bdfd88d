import type { IncomingMessage } from 'node:http'
import type { Transform } from 'node:stream'
import { createBrotliDecompress, createGunzip, createInflate, createInflateRaw } from 'node:zlib'
import { HttpError } from '../../reply/http-error.js'

/** Makes the stream that undoes a compression, given the body's first bytes. */
export type Inflater = (first: Buffer) => Transform

const INFLATERS = new Map<string, Inflater>([
  ['gzip', () => createGunzip()],
  ['x-gzip', () => createGunzip()],
  // Some clients leave out the zlib header that `deflate` calls for.
  ['deflate', (first) => ((first[0]! & 0x8f) === 8 ? createInflate() : createInflateRaw())],
  ['br', () => createBrotliDecompress()],
])

export function compressionOf(request: IncomingMessage): string | undefined {
  const name = request.headers['content-encoding']?.toLowerCase()
  return name && name !== 'identity' ? name : undefined
}

export function inflaterFor(compression: string): Inflater {
  const inflater = INFLATERS.get(compression)
  if (inflater) return inflater
  throw new HttpError(415, 'The Content-Encoding must be gzip, deflate, br or identity.', {
    headers: { 'accept-encoding': 'gzip, deflate, br' },
  })
}
