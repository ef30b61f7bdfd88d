import { setImmediate } from 'node:timers/promises'
import { MAX_ISSUES, OutputError, Refusal, type Issue } from '../../contract.js'
import type {
  ArrayDescription,
  ObjectDescription,
  TupleDescription,
} from '../describe/description.js'
import type { Mode } from './mode.js'
import type { Place } from './place.js'
import type { Resolutions } from './reuse-resolutions.js'

export type Container = ObjectDescription | ArrayDescription | TupleDescription

/** Reads the early fields of an object, or the items of an array or tuple. */
export type Loop = (value: never, place: Place, run: Run) => unknown

/** Offers a compiled loop in place of the interpreted one. */
type Compiler = (description: Container, mode: Mode) => Loop | undefined

/** Once this many asynchronous tests are in progress, the next value's must wait. */
const BATCH = 100

/** The state of reading or writing one value. */
export class Run {
  /** Set once there are as many issues as a request reports: nothing more need be read. */
  full = false
  /** Above 0 in a trial reading, whose issues do not count and whose tests do not run. */
  trials = 0
  resolutions: Resolutions | undefined
  private issues: Issue[] | undefined
  private postponed: (() => void)[] | undefined
  private started = 0
  private pending: Promise<readonly Issue[]>[] | undefined
  private thrown: { readonly error: unknown } | undefined

  constructor(
    readonly source: Mode['source'],
    readonly compiler: Compiler | undefined,
  ) {}

  /** Records an issue. In a reply the first one is enough, so it is thrown. */
  add(issue: Issue): void {
    if (this.trials || this.full) return
    if (this.source === 'output') throw new OutputError(`${issue.detail} (at ${issue.pointer})`)
    this.full = (this.issues ??= []).push(issue) === MAX_ISSUES
  }

  /** Keeps what a user's function threw. It counts only if no issue explains it. */
  caught(error: unknown): void {
    if (!this.trials) this.thrown ??= { error }
  }

  /** Runs a check once the whole value has been read, so that it sees a clean parent. */
  postpone(check: () => void): void {
    if (!this.trials) (this.postponed ??= []).push(check)
  }

  /** Waits for an asynchronous test. `issues` must never reject. */
  await(issues: Promise<readonly Issue[]>): void {
    ;(this.pending ??= []).push(issues)
  }

  /** Returns `value` or a `Refusal`, in a promise only if a test returned one. */
  finish(value: unknown): unknown {
    if (this.postponed) this.startBatch()
    return this.pending ? this.awaitBatches(value) : this.verdict(value)
  }

  private startBatch(): void {
    while (this.hasChecks() && (this.pending?.length ?? 0) < BATCH)
      this.postponed![this.started++]!()
  }

  private hasChecks(): boolean {
    return !this.full && this.started < this.postponed!.length
  }

  private async awaitBatches(value: unknown): Promise<unknown> {
    for (;;) {
      const lists = await Promise.all(this.pending!.splice(0))
      for (const issue of lists.flat()) this.add(issue)
      if (!this.hasChecks()) return this.verdict(value)
      // Tests that wait for nothing would otherwise keep other requests out until the last.
      await setImmediate()
      this.startBatch()
    }
  }

  private verdict(value: unknown): unknown {
    if (this.issues) return new Refusal(this.issues)
    if (this.thrown) throw this.thrown.error
    return value
  }
}
