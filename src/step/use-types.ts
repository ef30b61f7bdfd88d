// What `.use` takes, on every builder and on a router.
import type { Flat, Unnamed } from '../schema/types.js'
import type { AddsOf, FetchMistake, FetchResponse, Fields, RepliesIn } from './result-types.js'
import type { AnyStep, Step } from './types.js'

/**
 * A step, or a function that stands for one. Any other function is let in too, so that `UseMistake`
 * can say what is wrong with it.
 */
// eslint-disable-next-line @typescript-eslint/no-unsafe-function-type -- a second call signature would leave `context` untyped
export type Usable<Context> = AnyStep | ((context: Flat<Context>) => Fields) | Function

/** What a step, or a function that stands for one, adds, reads and answers. */
export type Effect<Used, Part extends 'adds' | 'input' | 'replies'> = Unnamed<
  '~step' extends keyof Used
    ? Used['~step'][Part & keyof Used['~step']]
    : Used extends (context: never) => infer Result
      ? Step<unknown, AddsOf<Awaited<Result>>, unknown, RepliesIn<Awaited<Result>>>['~step'][Part]
      : never
>

/**
 * Why a step or a function cannot be used in `Context`. The first tests are cheap ones, for a step
 * that needs nothing, and for the compiler's own trial with all of `Usable`.
 */
export type UseMistake<Used, Context> = Unnamed<
  '~step' extends keyof Used
    ? Used['~step']['needs' & keyof Used['~step']] extends NeedsNothing
      ? never
      : Misuse<Used, Context>
    : CallableFunction extends Used
      ? never
      : Misuse<Used, Context>
>

type NeedsNothing = (context: {}) => void

type Misuse<Used, Context> = Used extends AnyStep
  ? Unmet<Used['~step']['needs'], Context>
  : Used extends (...args: never) => infer Result
    ? [WrongResult<Result>] extends [never]
      ? Used extends (context: never) => unknown
        ? Unmet<Used, Context>
        : 'A step takes one argument, its context. Wrap Express middleware: .use(fromExpress(middleware))'
      : WrongResult<Result>
    : 'This is not a step: give .use() a step, or a function of the context'

type Unmet<Takes, Context> = Takes extends (context: Flat<Context>) => unknown
  ? never
  : Takes extends (context: infer Needs) => unknown
    ? {
        [Key in keyof Needs & string]: Context extends Pick<Needs, Key>
          ? never
          : `This step needs '${Key}' in the context, and no earlier step adds it with that type`
      }[keyof Needs & string]
    : never

type WrongResult<Result> = 0 extends 1 & Result ? never : Wrong<Awaited<Result>>

type Wrong<Result> = Result extends AnyStep
  ? 'This function returns a step, which would never run: call it, as in .use(Body(schema)), or pass the step itself'
  : Result extends FetchResponse
    ? FetchMistake
    : Result extends Fields
      ? never
      : 'A step returns fields, a reply or nothing'
