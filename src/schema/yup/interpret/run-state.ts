import { setImmediate } from 'node:timers/promises'
import { MAX_ISSUES, OutputError, Refusal, type Issue } from '../../contract.js'
import type {
  ArrayDescription,
  ObjectDescription,
  RecordDescription,
  TupleDescription,
} from '../describe/description.js'
import { inFieldOrder } from './issue-order.js'
import type { Mode } from './mode.js'
import type { Place } from './place.js'
import type { Resolutions } from './reuse-resolutions.js'
import { isValidationError, issuesOf } from './word-issues.js'

export type Container = ObjectDescription | ArrayDescription | TupleDescription | RecordDescription

/** Reads what a container holds, except an object's fields that must wait for a sibling. */
export type Loop = (value: never, place: Place, run: Run) => unknown

/** What all parts of one reading have in common. */
interface Shared {
  readonly source: Mode['source']
  /** The request's context, which is Yup's `context`. */
  readonly context?: object | undefined
  /** Offers a compiled loop in place of the interpreted one. */
  readonly compiler?: ((description: Container, mode: Mode) => Loop | undefined) | undefined
  resolutions?: Resolutions
  /** While a union is being read: what the unions inside it chose for each object. */
  choices?: Map<unknown, Choice[]> | undefined
}

/** A reading by one member of a union: the clean value, and the run that holds its issues. */
export interface Outcome {
  readonly clean: unknown
  readonly run: Run
}

/** How a union read an object, and all that this depended on. */
export interface Choice {
  readonly inputs: readonly unknown[]
  readonly outcome: Outcome
}

/** An issue that is put into words only if it is reported, as most of a union's are not. */
interface Fault {
  readonly place: Place
  readonly word: () => Issue
}

/** The rules of one value, which may read its parent and so wait until that is clean. */
export interface Check {
  readonly place: Place
  readonly value: unknown
  readonly unknownKeys: readonly string[] | undefined
  readonly start: (check: Check, run: Run) => void
}

/** The end of an asynchronous test: a function that tells a run how it went. */
export type Ending = (run: Run) => void

/** Once this many asynchronous tests are in progress, the next value's must wait. */
const BATCH = 100

/** The state of reading or writing one value. */
export class Run {
  /** Set once there are as many issues as are wanted: nothing more need be read. */
  full = false
  /** Above 0 in a trial: a reading only for the value, whose issues do not count. */
  trials = 0
  faults: Fault[] | undefined
  /** The first thing that a user's function threw. It counts only if no issue explains it. */
  thrown: { readonly error: unknown } | undefined
  /** Checks whose parent is still being read, the innermost last. */
  private waiting: Check[] | undefined
  /** Checks that wait for room among the asynchronous tests, from the index `started` on. */
  private queued: Check[] | undefined
  private started = 0
  private pending: Promise<Ending>[] | undefined

  /**
   * An attempt reads a value by one member of a union, apart from the run around it. A `quick` one
   * ends at the first issue, and runs none of the user's tests.
   */
  constructor(
    readonly shared: Shared,
    readonly attempt?: 'quick' | 'full',
  ) {}

  /** Records an issue. In a reply the first one is enough, so it is thrown. */
  add(place: Place, word: () => Issue): void {
    if (this.trials || this.full) return
    if (this.shared.source === 'output' && !this.attempt) {
      const { detail, pointer } = word()
      throw new OutputError(`${detail} (at ${pointer})`)
    }
    const count = (this.faults ??= []).push({ place, word })
    this.full = count === MAX_ISSUES || this.attempt === 'quick'
  }

  /** Keeps what a user's function threw. As in Yup, a `ValidationError` is a verdict. */
  caught(place: Place, error: unknown): void {
    if (isValidationError(error)) {
      for (const issue of issuesOf(error, place)) this.add(place, () => issue)
    } else if (!this.trials) {
      this.thrown ??= { error }
    }
  }

  get runsTests(): boolean {
    return !this.trials && this.attempt !== 'quick'
  }

  postpone(check: Check): void {
    ;(this.waiting ??= []).push(check)
  }

  /** Starts the checks of the values in `parent`, now that it is clean. Memory is then free again. */
  release(parent: Place | undefined): void {
    const { waiting } = this
    if (!waiting) return
    let first = waiting.length
    while (first > 0 && (!parent || waiting[first - 1]!.place.up === parent)) first--
    for (let index = first; index < waiting.length && !this.full; index++) {
      const check = waiting[index]!
      if (this.hasRoom()) check.start(check, this)
      else this.queue(check)
    }
    while (waiting.length > first) waiting.pop()
  }

  queue(check: Check): void {
    ;(this.queued ??= []).push(check)
  }

  /** Waits for an asynchronous test. The promise must never reject. */
  await(ending: Promise<Ending>): void {
    ;(this.pending ??= []).push(ending)
  }

  /** Takes over what an attempt found, and its tests that have not ended. */
  adopt({ faults = [], thrown, pending = [], queued = [] }: Run, place: Place): void {
    for (const fault of faults) this.add(fault.place, fault.word)
    if (thrown) this.caught(place, thrown.error)
    for (const ending of pending) this.await(ending)
    for (const check of queued) this.queue(check)
  }

  /** Returns `value` or a `Refusal`, in a promise only if a test returned one. */
  finish(value: unknown): unknown {
    this.release(undefined)
    return this.pending || this.queued ? this.awaitBatches(value) : this.verdict(value)
  }

  private hasRoom(): boolean {
    return (this.pending?.length ?? 0) < BATCH
  }

  private async awaitBatches(value: unknown): Promise<unknown> {
    const queued = this.queued ?? []
    const hasMore = () => !this.full && this.started < queued.length
    for (;;) {
      for (const ending of await Promise.all(this.pending?.splice(0) ?? [])) ending(this)
      if (!hasMore()) return this.verdict(value)
      // Tests that wait for nothing would otherwise keep other requests out until the last.
      await setImmediate()
      while (hasMore() && this.hasRoom()) {
        const check = queued[this.started++]!
        check.start(check, this)
      }
    }
  }

  private verdict(value: unknown): unknown {
    if (this.faults) return new Refusal(inFieldOrder(this.faults).map(({ word }) => word()))
    if (this.thrown) throw this.thrown.error
    return value
  }
}
