import type { ServerOptions } from 'node:http'
import { constants } from 'node:os'
import { inspect } from 'node:util'
import { assertLogger, type Logger } from '../step/context/log.js'
import type { HealthOptions, ServeOptions, ShutdownOptions, Timeouts } from './serve-options.js'

type Filled<Options> = { readonly [Name in keyof Options]-?: Exclude<Options[Name], undefined> }
export type ShutdownSettings = Filled<ShutdownOptions>
export type HealthSettings = Filled<HealthOptions>

/** Options that are checked, and have their defaults. */
export interface ServerSettings {
  readonly port: number
  readonly host: string
  readonly logger: Logger | false
  readonly health: HealthSettings | undefined
  readonly shutdown: ShutdownSettings
  readonly timeouts: ServerOptions
}

// Node runs a longer timer at once.
const LONGEST_TIMER_MS = 2 ** 31 - 1

export function settingsOf(options: ServeOptions): ServerSettings {
  const { port, host, logger, health, shutdown, timeouts } = withDefaults('options', options, {
    port: undefined,
    host: process.env.HOST || '127.0.0.1',
    https: undefined,
    logger: console,
    accessLog: false,
    health: false,
    shutdown: true,
    timeouts: {},
    trustProxy: undefined,
  })
  assertLogger(logger)
  // Node would take an empty host as every interface.
  if (typeof host !== 'string' || !host) refuse('host', 'a name or an address', host)
  return {
    port: portOf(port),
    host,
    logger,
    health: health ? healthOf(health === true ? {} : health) : undefined,
    shutdown: shutdownOf(shutdown === true ? {} : shutdown || { signals: [] }),
    timeouts: timeoutsOf(timeouts),
  }
}

function portOf(given: number | undefined): number {
  const value = given ?? (process.env.PORT?.trim() || 3000)
  if (/^\d+$/.test(String(value)) && Number(value) <= 65535) return Number(value)
  const name = given === undefined ? 'The environment variable PORT' : 'port'
  return refuse(name, 'a whole number from 0 to 65535', value)
}

function healthOf(given: HealthOptions): HealthSettings {
  const defaults = { liveness: '/livez', readiness: '/readyz', ready: () => true }
  const health = withDefaults('health', given, defaults)
  for (const name of ['liveness', 'readiness'] as const) {
    if (!/^\/[^?#]*$/.test(health[name])) refuse(`health.${name}`, 'a path', health[name])
  }
  if (typeof health.ready !== 'function') refuse('health.ready', 'a function', health.ready)
  return health
}

function shutdownOf(given: ShutdownOptions): ShutdownSettings {
  const shutdown = withDefaults('shutdown', given, {
    timeout: 10_000,
    signals: ['SIGTERM', 'SIGINT'] as const,
    delay: 0,
    beforeExit: () => undefined,
  })
  const { timeout, delay, signals, beforeExit } = shutdown
  assertTimes('shutdown', { timeout, delay })
  if (!Array.isArray(signals) || !signals.every(isCatchable)) {
    refuse('shutdown.signals', 'a list of signals that a process can catch', signals)
  }
  if (typeof beforeExit !== 'function') refuse('shutdown.beforeExit', 'a function', beforeExit)
  return shutdown
}

function isCatchable(signal: string): boolean {
  return Object.hasOwn(constants.signals, signal) && signal !== 'SIGKILL' && signal !== 'SIGSTOP'
}

function timeoutsOf(given: Timeouts): ServerOptions {
  const defaults = { headers: 30_000, request: 300_000, keepAlive: 65_000 }
  const timeouts = withDefaults('timeouts', given, defaults)
  assertTimes('timeouts', timeouts)
  const { headers, request, keepAlive } = timeouts
  const shortest = Math.min(headers || Infinity, request || Infinity)
  return {
    // Node refuses a limit on the headers that is above the one on the whole request.
    headersTimeout: headers && shortest,
    requestTimeout: request,
    keepAliveTimeout: keepAlive,
    // Node only looks for late requests this often.
    connectionsCheckingInterval: Math.ceil(Math.min(shortest, 30_000) / 10),
  }
}

function assertTimes(group: string, times: Record<string, number>): void {
  for (const [name, time] of Object.entries(times)) {
    if (Number.isInteger(time) && time >= 0 && time <= LONGEST_TIMER_MS) continue
    refuse(`${group}.${name}`, `whole milliseconds from 0 to ${LONGEST_TIMER_MS}`, time)
  }
}

function withDefaults<Given extends object, Defaults extends Record<keyof Given, unknown>>(
  group: string,
  given: Given,
  defaults: Defaults,
): { [Name in keyof Given]-?: Exclude<Given[Name], undefined> | Defaults[Name] } {
  if (typeof given !== 'object' || given === null) refuse(group, 'an object', given)
  const entries = Object.entries(given).filter(([, value]) => value !== undefined)
  for (const [name] of entries) {
    if (Object.hasOwn(defaults, name)) continue
    const known = Object.keys(defaults).join(', ')
    throw new TypeError(`serve(): there is no "${name}" in ${group}, only: ${known}.`)
  }
  return { ...defaults, ...Object.fromEntries(entries) } as never
}

function refuse(name: string, expected: string, found: unknown): never {
  throw new TypeError(`serve(): ${name} must be ${expected}, not ${inspect(found)}.`)
}
