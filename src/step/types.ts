import type { Unnamed } from '../schema/types.js'
import type { Cleanup } from './context/cleanups.js'
import type { MergedField } from './add-fields.js'
import type { Log } from './context/log.js'

/** What every context holds, on any host. */
export interface BaseContext {
  params: {}
  /** Aborts when the client leaves. */
  signal: AbortSignal
  log: Log
  /** Registers work to do when the request is over, before a reply that is not streamed is sent. */
  defer: (cleanup: Cleanup) => void
}

/**
 * A part of a route: it needs fields from the context, adds others or answers with one of its
 * replies, and reads `Input` from the request. `StandIn` is what a fake for it returns.
 *
 * @example
 * const timed: Step<{}, { started: number }> = step.run(() => ({ started: Date.now() }))
 */
export interface Step<Needs = {}, Adds = {}, Input = {}, Replies = never, StandIn = Adds> {
  readonly '~step': {
    readonly needs: (context: Needs) => void
    readonly adds: Adds
    readonly input: Input
    readonly replies: Replies
    readonly standIn: StandIn
  }
}

/** A step that gives one value, for `services` to name. Made by `step.provide`. */
export interface Provider<Needs = {}, Value = unknown, Input = {}, Replies = never> {
  readonly '~provider': {
    readonly needs: (context: Needs) => void
    readonly value: Value
    readonly input: Input
    readonly replies: Replies
  }
}

/** A context with more fields. An intersection is the cheapest for the compiler, where it is right. */
export type With<Context, Adds> = Unnamed<
  keyof Context & keyof Adds extends never
    ? Context & Adds
    : Context extends unknown
      ? Merged<Context, Adds>
      : never
>

/** A later field replaces an earlier one, except that parts of the request, such as `query`, join. */
type Merged<Context, Adds> = Unnamed<{
  [Key in keyof (Keys<Context> & Adds)]: Key extends keyof Adds
    ? Key extends MergedField & keyof Context
      ? Replace<Context[Key], Adds[Key]>
      : Key extends keyof Context
        ? {} extends Pick<Adds, Key>
          ? Context[Key] | Adds[Key]
          : Adds[Key]
        : Adds[Key]
    : Context[Key & keyof Context]
}>

/** `Earlier` with the fields of `Later` in place of its own. */
export type Replace<Earlier, Later> = Unnamed<
  Later extends unknown
    ? {
        [Key in keyof (Keys<Earlier> & Later)]: Key extends keyof Later
          ? Later[Key]
          : Earlier[Key & keyof Earlier]
      }
    : never
>

/** An intersection whose fields disagree, such as `string` and `boolean`, would be `never`. */
type Keys<Fields> = { [Key in keyof Fields]: unknown }

/** A step, whatever it needs, adds, reads and answers. */
export interface AnyStep {
  readonly '~step': {
    readonly needs: unknown
    readonly adds: unknown
    readonly input: unknown
    readonly replies: unknown
  }
}
