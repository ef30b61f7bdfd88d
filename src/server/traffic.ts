import { setMaxListeners } from 'node:events'
import type { IncomingMessage, RequestListener, Server, ServerResponse } from 'node:http'
import type { Socket } from 'node:net'
import { Server as TlsServer } from 'node:tls'
import type { Logger } from '../step/context/log.js'
import type { ServerState } from '../exchange/server-state.js'

/** Node keeps the response that a socket is sending here, which spares a record for each request. */
type HttpSocket = Socket & { _httpMessage?: ServerResponse | null }

/** A server's connections and unfinished work. */
export class Traffic implements ServerState {
  /** Whether shutdown has begun. */
  stopping = false
  /** How many connections have ever been accepted. */
  accepted = 0
  readonly #streams = new AbortController()
  readonly draining: AbortSignal = this.#streams.signal
  readonly uninvited = new WeakSet<IncomingMessage>()
  readonly #sockets = new Set<HttpSocket>()
  /** With TLS, the plain sockets beneath, from before their handshake. */
  readonly #transports = new Set<Socket>()
  readonly #pipelined = new WeakSet<Socket>()
  // Not a Map, which builds itself a new table every few requests as they come and go.
  /** The requests that have work running, with gaps where that has ended. */
  readonly #owners: ({ readonly route: string } | undefined)[] = []
  /** The indices of those gaps. */
  readonly #free: number[] = []

  constructor(
    server: Server,
    readonly logger: Logger | false,
  ) {
    setMaxListeners(0, this.draining)
    const secure = server instanceof TlsServer
    server.on('connection', () => this.accepted++)
    server.on(secure ? 'secureConnection' : 'connection', keepIn(this.#sockets))
    if (secure) server.on('connection', keepIn(this.#transports))
  }

  track(work: Promise<void>, owner: { readonly route: string }): void {
    const index = this.#free.pop() ?? this.#owners.length
    this.#owners[index] = owner
    const settle = (): void => {
      this.#owners[index] = undefined
      this.#free.push(index)
    }
    work.then(settle, settle)
  }

  /** The routes whose handlers, cleanups or streams still run. */
  get routes(): string[] {
    return [...new Set(this.#owners.flatMap((owner) => owner?.route ?? []))]
  }

  /** Whether a connection is open, or a handler or cleanup still runs. */
  get busy(): boolean {
    return this.#sockets.size > 0 || this.#owners.length > this.#free.length
  }

  get handshaking(): boolean {
    return this.#transports.size > this.#sockets.size
  }

  /** Passes requests on. Once shutdown has begun, each is the last of its connection. */
  admit(listener: RequestListener): RequestListener {
    return (request, response) => {
      if (this.stopping) {
        response.shouldKeepAlive = false
        // The reply ahead of it may close the connection, and then this one must not have run.
        if (!response.socket) {
          response.once('socket', () => process.nextTick(listener, request, response))
          return
        }
      } else if (!response.socket) this.#pipelined.add(request.socket)
      listener(request, response)
    }
  }

  /** From now on, replies say `Connection: close`. */
  stopReuse(): void {
    this.stopping = true
    for (const socket of this.#sockets) {
      // Pipelined requests have begun to run, and need the connection for their replies.
      if (socket._httpMessage && !this.#pipelined.has(socket)) {
        socket._httpMessage.shouldKeepAlive = false
      }
    }
  }

  endStreams(): void {
    this.#streams.abort()
  }

  /** Closes connections with no request running. New ones may be about to send their first. */
  closeIdle({ spareNew }: { spareNew: boolean }): void {
    for (const socket of this.#sockets) {
      if (!socket._httpMessage && !(spareNew && socket.bytesWritten === 0)) socket.destroy()
    }
  }

  /** This aborts the `signal` of each request that still runs. */
  closeAll(): void {
    for (const socket of [...this.#sockets, ...this.#transports]) socket.destroy()
  }
}

function keepIn(sockets: Set<Socket>): (socket: Socket) => void {
  function forget(this: Socket): void {
    sockets.delete(this)
  }
  return (socket) => sockets.add(socket.on('close', forget))
}
