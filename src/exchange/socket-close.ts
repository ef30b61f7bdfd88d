import type { Socket } from 'node:net'

const listenersBySocket = new WeakMap<Socket, Set<() => void>>()

/**
 * Calls `listener` when a socket closes, and returns its undoing. Pipelined requests share their
 * socket, and with a listener each they would pass the number at which Node warns of a leak.
 */
export function onSocketClose(socket: Socket, listener: () => void): () => void {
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
