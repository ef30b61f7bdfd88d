import { Duplex } from 'node:stream'

/** One end of a connection held in memory, with as much of `net.Socket` as HTTP code relies on. */
export class MemorySocket extends Duplex {
  #peer!: MemorySocket
  /** Lets the peer write again, once this end's reader has caught up. */
  #resume: (() => void) | undefined
  #timer: NodeJS.Timeout | undefined

  readonly remoteFamily: string
  readonly localAddress = '127.0.0.1'

  private constructor(readonly remoteAddress: string) {
    super()
    this.remoteFamily = remoteAddress.includes(':') ? 'IPv6' : 'IPv4'
  }

  /** The client's end and the server's, which sees the client at `address`. */
  static pair(address: string): [client: MemorySocket, server: MemorySocket] {
    const [client, server] = [new MemorySocket('127.0.0.1'), new MemorySocket(address)]
    client.#peer = server
    server.#peer = client
    return [client, server]
  }

  override _read(): void {
    const resume = this.#resume
    this.#resume = undefined
    resume?.()
  }

  // Delivery waits a turn, as on a network: neither side's code runs inside the other's write.
  override _write(chunk: Buffer, _: string, done: () => void): void {
    const peer = this.#peer
    setImmediate(() => {
      this.#timer?.refresh()
      peer.#timer?.refresh()
      if (peer.destroyed || chunk.length === 0 || peer.push(chunk)) done()
      else peer.#resume = done
    })
  }

  override _final(done: () => void): void {
    this.#peer.push(null)
    done()
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    clearTimeout(this.#timer)
    this._read()
    setImmediate(() => this.#peer.push(null))
    done(error)
  }

  setTimeout(milliseconds: number, listener?: () => void): this {
    clearTimeout(this.#timer)
    this.#timer = undefined
    if (milliseconds > 0) this.#timer = setTimeout(() => this.emit('timeout'), milliseconds).unref()
    if (listener) this.once('timeout', listener)
    return this
  }

  setNoDelay(): this {
    return this
  }

  setKeepAlive(): this {
    return this
  }

  address(): { address: string; family: string; port: number } {
    return { address: this.localAddress, family: 'IPv4', port: 0 }
  }
}
