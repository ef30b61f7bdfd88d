import { createServer, request, type IncomingMessage, type RequestListener } from 'node:http'
import { pipeline, Readable, type Transform } from 'node:stream'
import { createBrotliDecompress, createUnzip } from 'node:zlib'
import { SERVER_STATE, type ServerState } from '../exchange/server-state.js'
import { isBodiless } from '../reply/statuses.js'
import { MemorySocket } from './socket.js'

export type Fetch = (url: string, init: RequestInit) => Promise<Response>

/**
 * A `fetch` that speaks HTTP to `listener` through memory. It follows no redirect. Routes see
 * `state` as that of their server.
 */
export function memoryFetch(
  listener: RequestListener,
  address: string,
  state?: ServerState,
): Fetch {
  const server = Object.assign(createServer(listener), { [SERVER_STATE]: state })
  return async (url, init) => {
    const { signal, redirect = 'manual' } = init
    signal?.throwIfAborted()
    if (redirect !== 'manual') {
      throw new TypeError('A test client gives redirects as they are: leave out `redirect`.')
    }
    const { method, headers, body } = new Request(url, { ...init, signal: null })
    const [near, far] = MemorySocket.pair(address)
    const outgoing = request(url, {
      method,
      headers: { ...(body && framingOf(init.body)), ...Object.fromEntries(headers) },
      createConnection: () => near,
      defaultPort: 80,
    })
    server.emit('connection', far)

    return new Promise((resolve, reject) => {
      let incoming: IncomingMessage | undefined
      const fail = (error: Error): void => {
        reject(error)
        incoming?.destroy(error)
        outgoing.destroy()
      }
      const abort = (): void => fail(signal!.reason)
      signal?.addEventListener('abort', abort)
      const release = (): void => signal?.removeEventListener('abort', abort)

      const upload = body && Readable.fromWeb(body).on('error', fail)
      near.once('close', () => upload?.destroy())
      outgoing.on('error', (cause) => {
        if (incoming) return
        release()
        reject(new TypeError('fetch failed', { cause }))
      })
      outgoing.on('response', (message) => {
        incoming = message.once('close', release)
        // The server may answer before it has read the whole upload.
        message.once('end', () => outgoing.writableFinished || near.destroy())
        try {
          resolve(responseOf(message, method))
        } catch (error) {
          fail(error as Error)
        }
      })
      if (upload) upload.pipe(outgoing)
      else outgoing.end()
    })
  }
}

function framingOf(body: RequestInit['body']): Record<string, string | number> {
  if (body instanceof Blob) return { 'content-length': body.size }
  const isWhole =
    typeof body === 'string' || body instanceof ArrayBuffer || ArrayBuffer.isView(body)
  return isWhole
    ? { 'content-length': Buffer.byteLength(body as string) }
    : { 'transfer-encoding': 'chunked' }
}

const DECODERS = new Map<string | undefined, () => Transform>([
  ['gzip', createUnzip],
  ['deflate', createUnzip],
  ['br', createBrotliDecompress],
])

function responseOf(message: IncomingMessage, method: string): Response {
  const status = message.statusCode!
  const headers = Object.entries(message.headersDistinct).flatMap(([name, values]) =>
    values!.map((value): [string, string] => [name, value]),
  )
  if (method === 'HEAD' || isBodiless(status)) {
    message.resume()
    return new Response(null, { status, headers })
  }
  const decoder = DECODERS.get(message.headers['content-encoding'])
  const body = decoder ? pipeline(message, decoder(), () => {}) : message
  return new Response(webStreamOf(body), { status, headers })
}

// `Readable.toWeb` replaces an abort's reason, and on Node 20 can throw after a cancel.
function webStreamOf(source: Readable): ReadableStream<Uint8Array> {
  const chunks: AsyncIterator<Buffer> = source.on('error', () => {})[Symbol.asyncIterator]()
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await chunks.next()
      if (done) controller.close()
      else controller.enqueue(new Uint8Array(value))
    },
    cancel: () => void source.destroy(),
  })
}
