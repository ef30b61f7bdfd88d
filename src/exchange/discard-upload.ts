import type { Socket } from 'node:net'
import type { Exchange } from './exchange.js'
import { serverStateOf } from './server-state.js'

const LINGER_MS = 30_000

// Only the last request on a connection can still be arriving, so one wait at a time is enough.
const waits = new WeakMap<Socket, () => void>()

/**
 * Drops what is left of an upload. Closing a connection that has unread bytes resets it, and the
 * client loses the reply; browsers do not even look for one before they have sent everything. So
 * the rest is read, for a limited time after the reply.
 */
export function discardRest(exchange: Exchange): void {
  const { request } = exchange
  const { socket } = request
  // Nothing is on its way, and reading would ask for it.
  if (request.readableLength === 0 && serverStateOf(request)?.uninvited.has(request)) return
  request.resume()
  if (request.complete || socket.destroyed) return
  waits.get(socket)?.()

  // This is how Node hangs up after a reply, if either side has said `Connection: close`.
  const { destroySoon } = socket
  let hangUp = false
  socket.destroySoon = () => void (hangUp = true)

  let deadline: NodeJS.Timeout | undefined
  const forget = exchange.onClose(() => {
    deadline = setTimeout(() => socket.destroy(), LINGER_MS).unref()
  })
  const done = (): void => {
    waits.delete(socket)
    forget()
    clearTimeout(deadline)
    request.off('end', done)
    socket.off('close', done)
    socket.destroySoon = destroySoon
    if (hangUp && !socket.destroyed) socket.end(() => socket.destroy())
  }
  waits.set(socket, done)
  request.on('end', done)
  socket.on('close', done)
}

/** For a refusal that came before any step read the body. On a connection that stays, Node does it. */
export function discardUnread(exchange: Exchange): void {
  const isUntouched = exchange.request.readableFlowing === null
  if (isUntouched && exchange.response.shouldKeepAlive === false) discardRest(exchange)
}
