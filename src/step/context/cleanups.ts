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
  async run(failed: boolean): Promise<unknown[]> {
    const errors: unknown[] = []
    this.#failed ||= failed
    for (let cleanup; (cleanup = this.#first?.pop() ?? this.#waiting.pop());) {
      try {
        await cleanup({ failed: this.#failed })
      } catch (error) {
        this.#failed = true
        errors.push(error)
      }
    }
    return errors
  }
}
