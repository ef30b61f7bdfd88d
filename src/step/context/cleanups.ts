import { isThenable, type MaybePromise } from '../../primitives/maybe-promise.js'

/**
 * Work to do when a request is over. `failed` is true after a throw or a status from 400.
 *
 * @example
 * defer(({ failed }) => (failed ? tx.rollback() : tx.commit()))
 */
export type Cleanup = (outcome: { readonly failed: boolean }) => unknown

/** One request's cleanups. */
export class Cleanups {
  readonly #waiting: Cleanup[] = []
  #first: Cleanup[] | undefined
  #failed = false

  /** One that is marked `first` runs before all others, even those that are added later. */
  add(cleanup: Cleanup, order?: 'first'): void {
    ;(order ? (this.#first ??= []) : this.#waiting).push(cleanup)
  }

  /** Runs those that have not run yet, last first, and gives what they threw. */
  run(failed: boolean, errors: unknown[] = []): MaybePromise<unknown[]> {
    this.#failed ||= failed
    const note = (error: unknown): void => {
      this.#failed = true
      errors.push(error)
    }
    for (let cleanup; (cleanup = this.#first?.pop() ?? this.#waiting.pop());) {
      try {
        const result = cleanup({ failed: this.#failed })
        if (!isThenable(result)) continue
        return Promise.resolve(result)
          .catch(note)
          .then(() => this.run(failed, errors))
      } catch (error) {
        note(error)
      }
    }
    return errors
  }
}
