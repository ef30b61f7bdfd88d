// What `.use` takes, on every builder and on a router.
import type { Flat, Unnamed } from '../schema/types.js'
import type { AddsOf, FetchMistake, FetchResponse, Fields, RepliesIn } from './step-result-types.js'
import type { AnyStep, Step } from './types.js'

/**
 * What `.use` infers from: a step, or a function that stands for one. Any other function is let in
 * too, so that `UseMistake` can say what is wrong with it.
 */
export type Usable<Context> = UsableStep | StepFunction<Context> | OtherFunction

/** Before it has read the argument, the compiler tries all of `Usable`. This key tells that trial. */
interface Trial {
  readonly '~trial'?: never
}

interface UsableStep extends AnyStep, Trial {}

interface StepFunction<Context> extends Trial {
  (context: Flat<Context>): Fields
}

// It has no call signature, since a second one would leave an inline function's `context` untyped.
interface OtherFunction extends CallableFunction, Trial {}

/** What a step, or a function that stands for one, adds, reads and answers. */
export type Effect<Used> = Unnamed<
  Used extends AnyStep
    ? Used['~step']
    : Used extends (context: never) => infer Result
      ? Step<unknown, AddsOf<Awaited<Result>>, unknown, RepliesIn<Awaited<Result>>>['~step']
      : never
>

/** Why a step or a function cannot be used in `Context`. */
export type UseMistake<Used, Context> = Unnamed<
  '~trial' extends keyof Used
    ? never
    : Used extends AnyStep
      ? Unmet<TakenByAll<Used['~step']['needs']>, Context>
      : Misuse<Used, Context>
>

/** What a one-argument function takes, or every member of a union of them. */
export type TakenByAll<Functions> = [Functions] extends [(given: infer All) => unknown]
  ? All
  : never

type Misuse<Used, Context> = Used extends (...args: never) => infer Result
  ? [WrongResult<Result>] extends [never]
    ? Used extends (context: Flat<Context>) => unknown
      ? never
      : Used extends (context: never) => unknown
        ? Unmet<TakenByAll<Used>, Context>
        : 'A step takes one argument, its context. Wrap Express middleware: .use(fromExpress(middleware))'
    : WrongResult<Result>
  : 'This is not a step: give .use() a step, or a function of the context'

type Unmet<Needs, Context> = Unnamed<
  {} extends Needs
    ? never
    : Context extends Needs
      ? never
      : {
          [Key in keyof Needs & string]: Offered<Context, Key> extends Pick<Needs, Key>
            ? never
            : `This step needs '${Key}' in the context, and no earlier step adds it with that type`
        }[keyof Needs & string]
>

// `{}` meets an optional need, where a context of other keys would be refused as unrelated.
type Offered<Context, Key> = Key extends keyof Context ? Context : {}

type WrongResult<Result> = 0 extends 1 & Result ? never : Wrong<Awaited<Result>>

type Wrong<Result> = Result extends AnyStep
  ? 'This function returns a step, which would never run: call it, as in .use(Body(schema)), or pass the step itself'
  : Result extends FetchResponse
    ? FetchMistake
    : Result extends Fields
      ? never
      : 'A step returns fields, a reply or nothing'
