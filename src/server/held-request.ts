import { AsyncResource } from 'node:async_hooks'
import type { IncomingMessage } from 'node:http'

/** A `request` event that is yet to be emitted. It keeps the async context that it came in. */
export class HeldRequest extends AsyncResource {
  #event: { readonly request: IncomingMessage; readonly emit: () => void } | undefined

  constructor(request: IncomingMessage, emit: () => void) {
    super('yupera.request')
    this.#event = { request, emit }
  }

  get isWaiting(): boolean {
    return this.#event !== undefined
  }

  /** Only the first call counts. */
  release(): void {
    if (!this.#event) return
    const { request, emit } = this.#event
    this.#event = undefined
    // The rest of the body would come in the connection's context, with an earlier request's store.
    if (!request.complete) request.push = this.bind(request.push.bind(request))
    this.runInAsyncScope(emit)
  }
}
