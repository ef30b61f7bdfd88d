import type { Cleanup } from './cleanups.js'
import type { Log } from './log.js'

// Registered, so that a built-in step from another copy of this package finds the request too.
export const OWNER: unique symbol = Symbol.for('yupera.owner')

/** The request that a context belongs to. */
interface Owner {
  readonly params: object
  readonly signal: AbortSignal
  readonly log: Log
  defer(cleanup: Cleanup): void
}

/**
 * The object behind every handler's and step's argument. `signal`, `log` and `defer` cost an
 * allocation each, so they are made when read.
 */
export class Context {
  readonly #owner: Owner
  params: object

  constructor(owner: Owner) {
    this.#owner = owner
    this.params = owner.params
  }

  get [OWNER](): Owner {
    return this.#owner
  }

  get signal(): AbortSignal {
    return this.#owner.signal
  }
  set signal(value: unknown) {
    shadow(this, 'signal', value)
  }

  get log(): Log {
    return this.#owner.log
  }
  set log(value: unknown) {
    shadow(this, 'log', value)
  }

  get defer(): (cleanup: Cleanup) => void {
    return (cleanup) => this.#owner.defer(cleanup)
  }
  set defer(value: unknown) {
    shadow(this, 'defer', value)
  }
}

function shadow(context: Context, name: string, value: unknown): void {
  Object.defineProperty(context, name, { value, writable: true, enumerable: true })
}
