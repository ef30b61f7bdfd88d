import type { IncomingMessage, RequestListener } from 'node:http'
import { requestIdOf, type Logger } from '../step/context/log.js'
import { announce } from './announce.js'
import { requestPath } from './request-path.js'

/** Logs each request when its response is over. Of what a client sends, only path and id appear. */
export function withAccessLog(listener: RequestListener, logger: Logger): RequestListener {
  return (request, response) => {
    const started = performance.now()
    const { method, socket } = request
    const path = requestPath(request)
    let finished = false

    const write = (): void => {
      response.off('close', write)
      socket.off('close', write)
      const duration = Math.round((performance.now() - started) * 10) / 10
      const status = response.headersSent ? response.statusCode : undefined
      const requestId = requestIdOf(request)
      const route = routeOf(request)
      const aborted = !finished
      const outcome = [status, aborted && 'aborted'].filter(Boolean).join(' ')
      const message = `${method} ${path} ${outcome} ${duration}ms ${requestId}${route ? ` (${route})` : ''}`
      announce(logger, message, { method, path, route, status, duration, requestId, aborted })
    }
    // Node also says 'finish' when the connection was lost with the last bytes still unsent.
    response.prependListener('finish', () => (finished = !socket.destroyed))
    response.on('close', write)
    // A pipelined response that still waits for its turn never hears that the connection closed.
    if (!response.socket) socket.setMaxListeners(0).on('close', write)
    listener(request, response)
  }
}

/** In the form that `log` gives it. The fallback's `*` is no route. */
function routeOf({ method, route }: IncomingMessage & { route?: { path?: unknown } }) {
  return route?.path === undefined || route.path === '*' ? undefined : `${method} ${route.path}`
}
