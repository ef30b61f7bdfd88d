import type { IncomingMessage } from 'node:http'
import type { Logger } from '../step/context/log.js'

/** What `serve()` shares with the routes that it serves, however deep they are mounted. */
export interface ServerState {
  /** For routers that name no logger of their own. */
  readonly logger: Logger | false | undefined
  /** Hears of each unexpected error of a route, whichever logger its routers name. */
  readonly onError?: (error: unknown) => void
  /** Aborts when event streams should end. It takes any number of listeners. */
  readonly draining: AbortSignal
  /** Requests whose client still waits for `100 Continue`. Reading one sends it. */
  readonly uninvited: WeakSet<IncomingMessage>
  /** Shutdown waits for this work, which may outlive its connection. It never rejects. */
  track(work: Promise<void>, owner: { readonly route: string }): void
}

/** The key of a `ServerState` on a Node server. */
export const SERVER_STATE = Symbol.for('yupera.server')

export function serverStateOf(request: IncomingMessage): ServerState | undefined {
  const socket = request.socket as { server?: { [SERVER_STATE]?: ServerState } } | null
  return socket?.server?.[SERVER_STATE]
}
