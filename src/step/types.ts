import type { ServerResponse } from 'node:http'
import type { Reply } from '../reply/types.js'
import type { Flat } from '../schema/types.js'
import type { Cleanup } from './context/cleanups.js'
import type { MergedField } from './add-fields.js'
import type { Log } from './context/log.js'
import type { Verdict } from './returns-types.js'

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
export type With<Context, Adds> = keyof Context & keyof Adds extends never
  ? Context & Adds
  : Merged<Context, Adds>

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

export type Replace<Earlier, Later> = Unnamed<{
  [Key in keyof (Keys<Earlier> & Later)]: Key extends keyof Later
    ? Later[Key]
    : Earlier[Key & keyof Earlier]
}>

/** An intersection whose fields disagree, such as `string` and `boolean`, would be `never`. */
type Keys<Fields> = { [Key in keyof Fields]: unknown }

/** Drops an alias's name, which a user's emitted declarations could not import. */
type Unnamed<Fields> = Fields extends unknown ? Fields : never

/** What a step's function may return, besides a reply. */
export type Fields = object | null | undefined | void

type Nothing = null | undefined | void | ServerResponse

/** The fields that a step adds, from what its function returns. */
export type AddsOf<Result> = [Exclude<Result, Reply | Nothing>] extends [never]
  ? {}
  : [Extract<Result, Nothing>] extends [never]
    ? Exclude<Result, Reply>
    : Partial<Exclude<Result, Reply | Nothing>>

export type RepliesIn<Result> = 0 extends 1 & Result ? never : Extract<Result, Reply>

export interface AnyStep {
  readonly '~step': {
    readonly needs: unknown
    readonly adds: unknown
    readonly input: unknown
    readonly replies: unknown
  }
}

/** What `.use` takes. */
export type Usable<Context> = AnyStep | ((context: Flat<Context>) => Fields)

/** What a step, or a function that stands for one, adds, reads and answers. */
export type Effect<Used> = '~step' extends keyof Used
  ? (Used & AnyStep)['~step']
  : Used extends (context: never) => infer Result
    ? Step<unknown, AddsOf<Awaited<Result>>, unknown, RepliesIn<Awaited<Result>>>['~step']
    : never

/** `unknown` if a step or a function can be used in `Context`, or else a sentence that says why not. */
export type Meets<Used, Context> =
  Used extends Step<infer Needs, unknown, unknown, unknown, unknown>
    ? {} extends Needs
      ? unknown
      : Context extends Needs
        ? unknown
        : Verdict<
            {
              [Key in keyof Needs & string]: Context extends Pick<Needs, Key>
                ? never
                : `This step needs '${Key}' in the context, and no earlier step adds it with that type`
            }[keyof Needs & string]
          >
    : Used extends (context: never) => infer Result
      ? 0 extends 1 & Result
        ? unknown
        : Verdict<Misuse<Awaited<Result>>>
      : unknown

type Misuse<Result> = Result extends AnyStep
  ? 'This function returns a step, which would never run: pass the step itself to .use()'
  : Result extends Fields
    ? never
    : 'A step returns fields, a reply or nothing'
