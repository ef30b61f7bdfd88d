import type { Reply } from '../reply/types.js'
import type { Flat } from '../schema/types.js'
import type {
  BodyDeclaration,
  ReturnsOptions,
  SecurityOptions,
  SecurityScheme,
} from './declarations.js'
import type { Checked, Verdict } from './compile-errors.js'
import type { ReplyMistake, StepMistake } from './reply-compile-errors.js'
import type { AddsOf, FetchResponse, Fields, Provided, RepliesIn } from './step-result-types.js'
import type { Declaration, Returns, Term } from './returns-types.js'
import type { Provider, Step, With } from './types.js'
import type { Effect, Usable, UseMistake } from './use-types.js'

/** What a wrapping step's `next` resolves to: the checked reply of the rest of the chain. */
interface NextReply<Adds = {}> extends Reply<
  number,
  unknown,
  Readonly<Record<string, string | string[] | undefined>>
> {
  readonly '~adds': Adds
}

type Next = <Adds extends object = {}>(fields?: Adds) => Promise<NextReply<Adds>>

type Running<Context, Result> = (context: Flat<Context>) => Result

type Wrapping<Context, Result> = (
  context: Flat<Context>,
  next: Next,
) => Result | PromiseLike<Result>

/** What a wrapping step may return, and a Fetch `Response`, to refuse it in words. */
type Wrapped = Reply | Error | FetchResponse

/** A step's own replies: those that it declares, or else those that it returns. */
type Own<Declared extends Declaration, Result> = [Declared] extends [never]
  ? RepliesIn<Result>
  : Term<Declared, 'sent'>

/** Builds a step. Every call returns a new builder. */
export interface StepBuilder<
  Context,
  Needs,
  Input = {},
  Replies = never,
  Declared extends Declaration = never,
> {
  readonly '~context': Context

  /**
   * Adds a step that this one relies on. Its fields are this step's own: the route does not see them.
   *
   * @example
   * step.use(Bearer()).run(({ token }) => ({ user: verify(token) }))
   */
  use<Used extends Usable<Context>, Check = Verdict<UseMistake<Used, Context>, Used>>(
    step: Checked<Used, Check>,
  ): StepBuilder<
    With<Context, Effect<Used>['adds']>,
    Needs,
    Input & Effect<Used>['input'],
    Replies | Effect<Used>['replies'],
    Declared
  >

  /**
   * Names fields that earlier steps must supply, or `.use` does not compile.
   *
   * @example
   * step.needs<{ user: User }>().run(({ user }) => (user.admin ? undefined : reply.forbidden()))
   */
  needs<More extends object>(): StepBuilder<
    With<Context, More>,
    Needs & More,
    Input,
    Replies,
    Declared
  >

  /**
   * Declares a reply that this step may answer with. It is checked like a route's.
   *
   * @example
   * step.returns(429, undefined, { headers: { 'retry-after': number().required() } })
   */
  returns<
    Status extends number,
    Body extends BodyDeclaration | undefined = undefined,
    const Options extends ReturnsOptions = {},
  >(
    status: Status,
    body?: Body,
    options?: Options,
  ): StepBuilder<Context, Needs, Input, Replies, Declared | Returns<Status, Body, Options>>

  /**
   * Names the step's security scheme for the OpenAPI document.
   *
   * @example
   * step.security('apiKey', { type: 'apiKey', in: 'header', name: 'X-Api-Key' })
   */
  security(name: string, scheme: SecurityScheme, options?: SecurityOptions): this

  /**
   * Finishes the step. `fn` returns fields to add, nothing, or a reply.
   *
   * @example
   * step.run(({ req }) => ({ ip: req.ip }))
   */
  run<
    Result extends Fields | PromiseLike<Fields>,
    Check = Verdict<StepMistake<Awaited<Result>, Declared>, Running<Context, Result>>,
  >(
    fn: Checked<Running<Context, Result>, Check>,
  ): Step<Needs, AddsOf<Awaited<Result>>, Input, Replies | Own<Declared, Awaited<Result>>>

  /**
   * Finishes a step that runs around the rest of the chain. `next` takes fields to add, and
   * resolves to the checked reply or rejects with what was thrown.
   *
   * @example
   * step.wrap((_, next) => db.transaction((tx) => next({ tx })))
   */
  wrap<
    Result extends Wrapped = never,
    Check = Verdict<
      Wrapped extends Result ? never : StepMistake<Exclude<Result, NextReply<unknown>>, Declared>,
      Wrapping<Context, Result>
    >,
  >(
    fn: Checked<Wrapping<Context, Result>, Check>,
  ): Step<
    Needs,
    AddsOf<Result extends NextReply<infer Adds> ? Adds : never>,
    Input,
    Replies | Own<Declared, Exclude<Result, NextReply<unknown>>>
  >

  /**
   * Finishes the step as a provider for `services`. `fn` returns the value, or a reply.
   *
   * @example
   * step.use(Bearer()).returns(401).provide(({ token }) => userOf(token) ?? reply.unauthorized())
   */
  provide<
    Result,
    Check = Verdict<ReplyMistake<Awaited<Result>, Declared>, Running<Context, Result>>,
  >(
    fn: Checked<Running<Context, Result>, Check>,
  ): Provider<Needs, Provided<Awaited<Result>>, Input, Replies | Own<Declared, Awaited<Result>>>
}
