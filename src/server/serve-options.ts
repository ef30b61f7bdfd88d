import type { ServerOptions } from 'node:https'
import type { Logger } from '../step/context/log.js'

/**
 * How a server stops. Times are in milliseconds.
 *
 * @example
 * serve(api, { shutdown: { delay: 5000, beforeExit: () => pool.end() } })
 */
export interface ShutdownOptions {
  /** How long running requests may take, once `delay` is over. @default 10000 */
  timeout?: number | undefined
  /** The signals that stop the server and exit. @default ['SIGTERM', 'SIGINT'] */
  signals?: readonly NodeJS.Signals[] | undefined
  /** How long to go on serving after readiness has turned 503. @default 0 */
  delay?: number | undefined
  /** Awaited after the last request, to close pools and flush logs. */
  beforeExit?: (() => unknown) | undefined
}

/**
 * The liveness and readiness probes.
 *
 * @example
 * serve(api, { health: { readiness: '/ready', ready: () => cache.isWarm } })
 */
export interface HealthOptions {
  /** The path that answers 200 for as long as the server listens. @default '/livez' */
  liveness?: string | undefined
  /** The path that answers 503 once shutdown has begun. @default '/readyz' */
  readiness?: string | undefined
  /** Your own check: readiness is 503 when it gives `false` or throws. */
  ready?: (() => unknown) | undefined
}

/** In milliseconds. 0 means no limit. */
export interface Timeouts {
  /** To receive a request's headers. @default 30000 */
  headers?: number | undefined
  /** To receive a whole request, with its upload. A reply may take longer. @default 300000 */
  request?: number | undefined
  /** To keep an idle connection. Keep it above your proxy's. @default 65000 */
  keepAlive?: number | undefined
}

/**
 * What `serve` takes.
 *
 * @example
 * serve(api, { host: '0.0.0.0', logger: pino(), accessLog: true, health: true })
 */
export interface ServeOptions {
  /** 0 picks a free one. @default process.env.PORT, or 3000 */
  port?: number | undefined
  /** @default process.env.HOST, or '127.0.0.1' */
  host?: string | undefined
  /** Node's options, such as `key` and `cert`. */
  https?: ServerOptions | undefined
  /** For the server, and for routers that name none. `false` is silence. @default console */
  logger?: Logger | false | undefined
  /** Logs one line for each request. @default false */
  accessLog?: boolean | undefined
  /** Answers liveness and readiness probes. @default false */
  health?: boolean | HealthOptions | undefined
  /** `false` leaves signals alone; `close()` still drains. @default true */
  shutdown?: boolean | ShutdownOptions | undefined
  timeouts?: Timeouts | undefined
  /** Express's `trust proxy`, for the app that is made around a router. @default false */
  trustProxy?:
    | boolean
    | number
    | string
    | readonly string[]
    | ((address: string, hop: number) => boolean)
    | undefined
}
