import type { IncomingMessage, ServerResponse } from 'node:http'
import type { CheckedReply } from '../reply/checked-reply.js'
import { Cleanups, type Cleanup } from '../step/context/cleanups.js'
import { OWNER, type Context } from '../step/context/context.js'
import type { InputDeclaration } from '../step/declarations.js'
import { createLog, requestIdOf, type Log } from '../step/context/log.js'
import { discardBody } from '../reply/reply-value.js'
import { closeListenersOf } from './close-listeners.js'
import { ChosenStatus } from './chosen-status.js'
import { serverStateOf } from './server-state.js'
import type { Settings } from './route-settings.js'

/** A route that a request has reached. */
export interface Match {
  readonly endpoint: {
    /** As declared, with its prefixes. */
    readonly path: string
    readonly parsed: { readonly names: readonly string[] }
    readonly settings: Settings
    /** All that its steps read. */
    readonly inputs: readonly InputDeclaration[]
    /** The `WWW-Authenticate` of each 401 that has none. */
    readonly challenge: string | undefined
  }
  /** Decoded text, as Express gives it. */
  readonly textParams: Record<string, string | string[]>
  /** The same, with numbers for `:name(int)`. */
  readonly params: object
  /** The query string, without its `?`. */
  readonly search: string
}

/** How an app wants its JSON written. */
export interface JsonStyle {
  readonly replacer: ((key: string, value: unknown) => unknown) | undefined
  readonly spaces: string | number | undefined
  readonly escape: boolean
}

/** One request and its response. Each host fills in how to read and write them. */
export abstract class Exchange {
  readonly settings: Settings
  readonly params: object
  readonly chosenStatus: ChosenStatus
  cleanups: Cleanups | undefined
  /** Set once a `Timeout` has passed. It resolves when the 503 is with the host. */
  timedOut: Promise<void> | undefined
  #deadline: NodeJS.Timeout | undefined
  #failed: boolean | undefined
  #controller: AbortController | undefined
  #log: Log | undefined
  #closeListeners: Set<() => void> | undefined

  constructor(
    readonly request: IncomingMessage,
    readonly response: ServerResponse,
    readonly match: Match,
  ) {
    this.settings = match.endpoint.settings
    this.params = match.params
    this.chosenStatus = new ChosenStatus(response)
  }

  /** A context that holds the host's own objects. */
  abstract createContext(): Context
  /** Whether the user's code has replied through the host. */
  abstract get answered(): boolean
  /** Whether the host takes a status with no body for a whole answer. */
  abstract get sendsBareStatus(): boolean
  abstract get jsonStyle(): JsonStyle | undefined
  /** What a body parser in front of the router has left, if any. */
  abstract get parsedBody(): unknown
  abstract send(reply: CheckedReply): void
  /** Passes an error to the host's own error handling. */
  abstract readonly forward: (error: unknown) => void

  /** Replaces the deadline. Past it, `answer` sends the reply, unless another has begun. */
  setDeadline(ms: number, answer: () => Promise<void>): void {
    this.clearDeadline()
    if (ms === Infinity) return
    this.#deadline = setTimeout(() => {
      if (!this.begun) this.timedOut = answer()
    }, ms)
  }

  clearDeadline(): void {
    if (this.#deadline) clearTimeout(this.#deadline)
  }

  /** Stops a chain whose client has had its 503, so that no more runs and wrapping steps roll back. */
  throwIfTimedOut(unsent: unknown): void {
    if (!this.timedOut) return
    discardBody(unsent)
    throw this.signal.reason
  }

  /** Whether the headers are out, or something is piped into the response and will send them. */
  get begun(): boolean {
    return this.response.headersSent || this.response.listenerCount('unpipe') > 0
  }

  /** Whether the response is over, by being sent or by losing its connection. */
  get closed(): boolean {
    return (
      this.response.closed || this.response.destroyed || this.request.socket?.destroyed === true
    )
  }

  /** Whether the connection was lost before the whole reply was written. */
  get left(): boolean {
    return this.closed && !this.response.writableEnded
  }

  /** Whether code on this side has dropped the connection, which is one more way to refuse. */
  get hungUp(): boolean {
    const { socket } = this.request
    if (this.response.errored) return true
    return socket?.destroyed === true && !socket.readableEnded && !socket.errored
  }

  get signal(): AbortSignal {
    return this.#aborter().signal
  }

  /** Tells work that waits on `signal` that nobody will read its result. */
  abort(reason = new DOMException('The connection closed.', 'AbortError')): void {
    this.#aborter().abort(reason)
  }

  #aborter(): AbortController {
    if (!this.#controller) {
      this.#controller = new AbortController()
      this.onClose(() => this.left && this.abort())
    }
    return this.#controller
  }

  get log(): Log {
    return (this.#log ??= createLog(
      this.settings.logger ?? serverStateOf(this.request)?.logger ?? console,
      requestIdOf(this.request),
      this.route,
    ))
  }

  /** Such as `GET /users/:id`. */
  get route(): string {
    return `${this.request.method} ${this.match.endpoint.path}`
  }

  /** Calls `listener` once, when the response is over, or now if it is. Returns its undoing. */
  onClose(listener: () => void): () => void {
    if (this.closed) {
      listener()
      return () => undefined
    }
    const listeners = (this.#closeListeners ??= closeListenersOf(this.request, this.response))
    listeners.add(listener)
    return () => void listeners.delete(listener)
  }

  defer(cleanup: Cleanup, order?: 'first'): void {
    if (typeof cleanup !== 'function') throw new TypeError('defer() takes a function.')
    ;(this.cleanups ??= new Cleanups()).add(cleanup, order)
    // Work that outlives its request, such as a handler that lost a race, still gets cleaned up.
    if (this.#failed !== undefined) queueMicrotask(() => this.track(this.cleanUp(false)))
  }

  /** Marks the request as over: a cleanup that comes later runs at once. */
  end(failed: boolean): void {
    this.#failed ||= failed
  }

  /** Runs the cleanups when no reply depends on them any more, and logs what they throw. */
  async cleanUp(failed: boolean): Promise<void> {
    const errors = (await this.cleanups?.run(failed || this.#failed === true)) ?? []
    this.end(failed)
    for (const error of errors) this.report(error, 'A cleanup failed')
  }

  /** Keeps a server that is shutting down waiting for `work`, which must not reject. */
  track(work: Promise<void>): void {
    serverStateOf(this.request)?.track(work, this)
  }

  /** Logs an error, unless it only says that the client has left or that time has run out. */
  report(error: unknown, what = 'Request failed'): void {
    const isAbort = (error as Error | undefined)?.name === 'AbortError'
    if (this.timedOut ? isAbort || error === this.signal.reason : isAbort && this.left) return
    serverStateOf(this.request)?.onError?.(error)
    this.log.error(`${what}: ${this.route}`, { err: error })
  }
}

/** Lets a built-in step reach the request, on any host. */
export function exchangeOf(context: Context): Exchange {
  return context[OWNER] as Exchange
}
