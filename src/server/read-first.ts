// Under load, one turn of the event loop finds many connections with a request. Reading them all
// and then running them all takes much less CPU time than going back and forth between the two.
import { AsyncResource } from 'node:async_hooks'
import type { IncomingMessage, Server } from 'node:http'
import { performance } from 'node:perf_hooks'
import timers from 'node:timers'

// Taken now, as the fake timers of a test would hold every request back.
const { setImmediate } = timers

/** A `request` event that is yet to be emitted. It keeps the async context that it came in. */
class HeldRequest extends AsyncResource {
  #emit: (() => void) | undefined

  constructor(emit: () => void) {
    super('yupera.request')
    this.#emit = emit
  }

  /** Only the first call counts. */
  release(): void {
    const emit = this.#emit
    this.#emit = undefined
    if (emit) this.runInAsyncScope(emit)
  }
}

/**
 * While the server is busy, holds each `request` event back until this turn has read every
 * connection that is ready. The events of one connection keep their order.
 */
export function readFirst(server: Server): void {
  /** For each connection that has had a request, the last one, if that was held. */
  const held = new WeakMap<object, HeldRequest | undefined>()
  const hasWaited = idleWatch()
  // Tracing libraries wrap `emit`, on one server or, at any time, on its class.
  const owner = Object.hasOwn(server, 'emit')
    ? { emit: server.emit }
    : Object.getPrototypeOf(server)
  const emit = (args: unknown[]): boolean => owner.emit.apply(server, args)

  server.emit = (...args: unknown[]): boolean => {
    const [name, first, second] = args
    const socket = name === 'clientError' ? second : (first as IncomingMessage | undefined)?.socket
    if (typeof socket !== 'object' || socket === null) return emit(args)
    held.get(socket)?.release()
    if (name !== 'request') return emit(args)

    // A client with one request may close its side along with it, and Node then closes this side.
    if (hasWaited() || !held.has(socket)) {
      held.set(socket, undefined)
      return emit(args)
    }
    const request = new HeldRequest(() => emit(args))
    held.set(socket, request)
    // One each, so that a request's settled promises all run before the next request starts.
    setImmediate(() => request.release())
    return true
  }
}

/** A function that tells whether the event loop has waited for work since its last call. */
function idleWatch(): () => boolean {
  let idleTime = 0
  return () => idleTime !== (idleTime = performance.nodeTiming.idleTime)
}
