import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http'
import { createServer as createSecureServer } from 'node:https'
import type { RouteGroup } from '../router/types.js'
import { writeLog } from '../step/context/log.js'
import { SERVER_STATE } from '../exchange/server-state.js'
import { withAccessLog } from './access-log.js'
import { announce } from './announce.js'
import { applicationOf } from './application.js'
import { continueOnRead } from './expect-continue.js'
import { withHealth } from './health.js'
import { keepATick } from './keep-a-tick.js'
import { listen } from './listen.js'
import { readFirst } from './read-first.js'
import type { ServeOptions } from './serve-options.js'
import { settingsOf, type ServerSettings } from './server-settings.js'
import { shutDown } from './shutdown.js'
import { exitOn } from './signals.js'
import { writeSingly } from './single-write.js'
import { Traffic } from './traffic.js'

// By shape, so that neither Express's types nor Koa's have to be installed.
type Listener = (request: IncomingMessage, response: ServerResponse) => unknown
// `void` alone would also take a Koa router, which returns a promise.
type ExpressRouter = RouteGroup & ((req: never, res: never, next: never) => void | undefined)
type ExpressApp = Listener & { readonly request: object; readonly response: object }
type KoaApp = { callback(): Listener }

/**
 * A server that is listening.
 *
 * @example
 * const running = await serve(api, { port: 0 })
 * await fetch(`${running.url}/users`)
 * await running.close()
 */
export interface RunningServer {
  readonly port: number
  /** Such as `http://127.0.0.1:3000`. */
  readonly url: string
  /** Node's server, for WebSockets and the like. */
  readonly server: Server
  /** Shuts down as a signal does, without exiting. It rejects where the exit would be non-zero. */
  readonly close: () => Promise<void>
}

/**
 * Serves a router, an Express app or a Koa app, and shuts down gracefully on SIGTERM and SIGINT.
 *
 * @example
 * await serve(api, { health: true, shutdown: { beforeExit: () => pool.end() } })
 */
export async function serve(
  app: ExpressRouter | ExpressApp | KoaApp,
  options: ServeOptions = {},
): Promise<RunningServer> {
  const settings = settingsOf(options)
  const { logger, health, host } = settings
  keepATick()
  const application = await applicationOf(app, options.trustProxy, logger)
  const nodeOptions = { ...settings.timeouts, ...application.classes, ...options.https }
  const server: Server = options.https ? createSecureServer(nodeOptions) : createServer(nodeOptions)
  const traffic = new Traffic(server, logger)

  let { listener } = application
  if (options.accessLog && logger) listener = withAccessLog(listener, logger)
  if (health) listener = withHealth(listener, health, traffic, logger)
  Object.assign(server, { [SERVER_STATE]: traffic }).on('request', traffic.admit(listener))
  continueOnRead(server, traffic.uninvited)
  readFirst(server)
  server.on('connection', writeSingly)

  const { port, url } = await listen(server, settings.port, host)
  server.on('error', (err) => writeLog(logger, 'error', 'A connection was not accepted', { err }))
  const close = closerFor(server, traffic, settings)
  announce(logger, `Listening on ${url}`, { url, host, port })
  return Object.freeze({ port, url, server, close })
}

function closerFor(
  server: Server,
  traffic: Traffic,
  { shutdown, logger }: ServerSettings,
): () => Promise<void> {
  let stopped: Promise<unknown[]> | undefined
  const stop = (): Promise<unknown[]> =>
    (stopped ??= shutDown(server, traffic, shutdown).then((failures) => {
      for (const err of failures) writeLog(logger, 'error', 'Shutdown failed', { err })
      forgetSignals()
      return failures
    }))

  const forgetSignals = exitOn(shutdown.signals, async (signal) => {
    announce(logger, `Shutting down on ${signal}`, { signal })
    return (await stop()).length === 0
  })
  // Others may close Node's server, as `worker.disconnect()` does in a cluster.
  server.once('close', () => void stop())

  return async () => {
    const failures = await stop()
    if (failures.length > 1) throw new AggregateError(failures, 'Shutdown failed.')
    if (failures.length > 0) throw failures[0]
  }
}
