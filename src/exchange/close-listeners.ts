import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Socket } from 'node:net'

const listenersBySocket = new WeakMap<Socket, Set<() => void>>()

/**
 * Calls `listener` when a socket closes, and returns its undoing. Pipelined requests share their
 * socket, and with a listener each they would pass the number at which Node warns of a leak.
 */
function onSocketClose(socket: Socket, listener: () => void): () => void {
  const listeners = listenersBySocket.get(socket) ?? listenTo(socket)
  listeners.add(listener)
  return () => void listeners.delete(listener)
}

function listenTo(socket: Socket): Set<() => void> {
  const listeners = new Set<() => void>()
  listenersBySocket.set(socket, listeners)
  socket.once('close', () => listeners.forEach((listener) => listener()))
  return listeners
}

/**
 * A set whose members are called once, when the response is over. One listener stands for them all:
 * with Koa's own, several would pass the number that Node warns at.
 */
export function closeListenersOf(
  request: IncomingMessage,
  response: ServerResponse,
): Set<() => void> {
  const listeners = new Set<() => void>()
  const close = (): void => {
    forgetSocket?.()
    for (const listener of listeners) {
      listeners.delete(listener)
      listener()
    }
  }
  response.on('close', close)
  // A pipelined response that still waits for its turn never hears that the connection closed.
  const forgetSocket = response.socket ? undefined : onSocketClose(request.socket, close)
  return listeners
}
