// Under load, one turn of the event loop finds many connections with a request. Reading them all
// and then running them all takes much less CPU time than going back and forth between the two.
import type { IncomingMessage, Server } from 'node:http'
import type { Socket } from 'node:net'
import { performance } from 'node:perf_hooks'
import timers from 'node:timers'
import { HeldRequest } from './held-request.js'

// Taken now, as the fake timers of a test would hold every request back.
const { setImmediate, clearImmediate } = timers

/**
 * While the server is busy, holds each `request` event back until this turn has read every
 * connection that is ready. Whatever follows a request on its connection still comes after it.
 */
export function readFirst(server: Server): void {
  if (timersWereFaked()) return
  const lastHeld = new WeakMap<Socket, HeldRequest>()
  const hasRested = restWatch()
  // Tracing libraries wrap `emit`, on one server or, at any time, on its class.
  const owner = Object.hasOwn(server, 'emit')
    ? { emit: server.emit }
    : Object.getPrototypeOf(server)
  const emit = (event: unknown[]): boolean => owner.emit.apply(server, event)

  server.emit = (...event: unknown[]): boolean => {
    const socket = socketOf(event)
    const earlier = socket && lastHeld.get(socket)
    earlier?.release()
    if (!socket || event[0] !== 'request' || hasRested()) return emit(event)

    if (!earlier) endAfter(socket, () => lastHeld.get(socket)!)
    const held = new HeldRequest(event[1] as IncomingMessage, () => emit(event))
    lastHeld.set(socket, held)
    // One each, so that a request's settled promises all run before the next request starts.
    setImmediate(() => held.release())
    return true
  }
}

/** The connection that an event of the server is about, if it may follow a request there. */
function socketOf([name, first, second]: unknown[]): Socket | undefined {
  const socket = name === 'clientError' ? second : (first as IncomingMessage | undefined)?.socket
  return (socket as Socket | undefined)?.push ? (socket as Socket) : undefined
}

/** A client may hang up along with its request, and then Node would drop its body and its reply. */
function endAfter(socket: Socket, lastHeld: () => HeldRequest): void {
  const { push, destroy } = socket
  socket.push = (chunk, encoding): boolean => {
    if (chunk !== null || !lastHeld().isWaiting) return push.call(socket, chunk, encoding)
    setImmediate(() => push.call(socket, null))
    return false
  }
  socket.destroy = (...reason): Socket => {
    lastHeld().release()
    return destroy.apply(socket, reason)
  }
}

/** A function that tells whether the event loop has waited for work since its last call. */
function restWatch(): () => boolean {
  let idleTime = 0
  return () => {
    const before = idleTime
    idleTime = performance.nodeTiming.idleTime
    return idleTime !== before
  }
}

/** Whether fake timers were in place even before this module was loaded. */
function timersWereFaked(): boolean {
  const probe = setImmediate(() => undefined)
  clearImmediate(probe)
  return probe?.constructor.name !== 'Immediate'
}
