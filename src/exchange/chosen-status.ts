import type { ServerResponse } from 'node:http'
import { watchField } from './watch-field.js'

/** Tells a status that a step or a handler has set on the response from one that it found there. */
export class ChosenStatus {
  /** Undefined while the response has had no status but 200, so that any other is a chosen one. */
  #wasSet: boolean | undefined

  constructor(private readonly response: ServerResponse) {
    this.forget()
  }

  /** Never 200, which says nothing. */
  get value(): number | undefined {
    const { statusCode } = this.response
    return statusCode === 200 || this.#wasSet === false ? undefined : statusCode
  }

  /** Called once a status has become a reply, which `anyOf` or a wrapping step may yet replace. */
  forget(): void {
    if (this.#wasSet === undefined) {
      if (this.response.statusCode === 200) return
      // Koa starts at 404, and middleware may leave a 403: a guard that sets the same changes nothing.
      watchField(this.response, 'statusCode', () => (this.#wasSet = true))
    }
    this.#wasSet = false
  }
}
