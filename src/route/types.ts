import type { ServerResponse } from 'node:http'
import type { Literal, Reply } from '../reply/types.js'
import type { Flat, Unnamed } from '../schema/types.js'
import type { BodyDeclaration, ReturnsOptions } from '../step/declarations.js'
import type { Checked, Verdict } from '../step/compile-errors.js'
import type { HandlerMistake } from '../step/reply-compile-errors.js'
import type { InferredReplies } from '../step/step-result-types.js'
import type { Declaration, Returns, Term } from '../step/returns-types.js'
import type { With } from '../step/types.js'
import type { Effect, Usable, UseMistake } from '../step/use-types.js'
import type { Method, RouteDoc } from './declaration.js'
import type { PathParams } from './path-types.js'

/**
 * A finished route. Name its replies to pin them, those of its steps included. `satisfies` does
 * the same and keeps the path and input that a client needs.
 *
 * @example
 * const me: Route<Reply.Ok<User> | Reply.Unauthorized> = route.get('/me').use(auth).handler(fn)
 */
export interface Route<
  out Replies = Reply,
  out Methods = Method,
  out Path = string,
  out Input = unknown,
> {
  readonly methods: readonly Methods[]
  readonly path: Path
  readonly '~replies': Replies
  readonly '~input': Input
}

/**
 * What a builder's handler gets, for a handler in another file. Leave that handler's result to be
 * inferred, so that `exact` sees all of its fields.
 *
 * @example
 * export const showUser = ({ params }: ContextOf<typeof getUser>) => db.user(params.id)
 */
export type ContextOf<Builder extends { readonly '~context': unknown }> = Flat<Builder['~context']>

/** The mistake of a path that lacks a parameter which `Input` reads. */
export type PathMistake<Path extends string, Input> = 'params' extends keyof Input
  ? string extends keyof Input['params']
    ? never
    : `The path has no parameter named '${Exclude<keyof Input['params'] & string, keyof PathParams<Path>>}'`
  : never

// A schema's output is worked out for the handler anyway. If the path has all of its keys, the
// compiler is spared the schema's input.
type Misfit<Used, Path extends string> = Unnamed<
  '~step' extends keyof Used
    ? 'params' extends keyof Effect<Used>['input']
      ? keyof Effect<Used>['adds']['params' &
          keyof Effect<Used>['adds']] extends keyof PathParams<Path>
        ? never
        : PathMistake<Path, Effect<Used>['input']>
      : never
    : never
>

type Awaitable<Value> = Value | Promise<Value> | PromiseLike<Value>

/**
 * Any result, so that `HandlerMistake` can say what is wrong with it. The body's type is there for
 * the editor's completions, and to keep literal types such as `'admin'`.
 */
type Hint<Declared extends Declaration, First extends Declaration> = [Declared] extends [never]
  ? Awaitable<Literal>
  : Term<First, 'usual'> | PromiseLike<Term<First, 'usual'>> | {} | null | undefined | void

/** A handler that keeps to its declarations, as far as assignability can tell. */
type Handler<Declared extends Declaration, First extends Declaration> = (
  context: never,
) => [Declared] extends [never]
  ? unknown
  : Awaitable<
      Term<Declared, 'given'> | Term<First, 'bare'> | Term<First, 'usual'> | ServerResponse | Error
    >

/** A route's first declared success, once `Added` is declared. A bare value is that reply's body. */
export type FirstOf<First extends Declaration, Status extends number, Added extends Declaration> = [
  First,
] extends [never]
  ? `${Status}` extends `${3 | 4 | 5}${string}`
    ? never
    : Added
  : First

/** What a builder has gathered. */
interface Draft {
  readonly '~methods': unknown
  readonly '~path': string
  readonly '~context': unknown
  readonly '~input': unknown
  readonly '~stepReplies': unknown
  readonly '~declared': Declaration
  readonly '~first': Declaration
}

/** Builds a route. Every call returns a new builder. */
export interface RouteBuilder<
  Methods,
  Path extends string,
  Context,
  Input,
  Replies,
  Declared extends Declaration,
  First extends Declaration,
> extends RouteCalls {
  readonly '~methods': Methods
  readonly '~path': Path
  readonly '~context': Context
  readonly '~input': Input
  readonly '~stepReplies': Replies
  readonly '~declared': Declared
  readonly '~first': First

  /**
   * Adds text for the OpenAPI document.
   *
   * @example
   * route.get('/users').doc({ summary: 'List users', tags: ['users'] })
   */
  doc(doc: RouteDoc): this

  /**
   * Finishes the route. `fn` returns a reply, or the bare body of the first declared success.
   *
   * @example
   * route.get('/users/:id').returns(User).handler(({ params }) => db.user(params.id))
   */
  handler<
    Result extends Hint<Declared, First> = never,
    Check = Verdict<HandlerMistake<Result, Declared, First>, Handler<Declared, First>>,
  >(
    fn: Checked<(context: NoInfer<Flat<Context>>) => Result, Check>,
  ): Route<
    | Replies
    | ([Declared] extends [never] ? InferredReplies<Awaited<Result>> : Term<Declared, 'sent'>),
    Methods,
    Path,
    Input
  >
}

// These read the builder from `this`, so the compiler prepares each signature once and not for every route.
interface RouteCalls {
  /**
   * Adds a step, or a function that returns fields to add, nothing, or a reply.
   *
   * @example
   * route.get('/users').use(Query({ page: number().default(1) })).use(service('db'))
   */
  use<
    Self extends Draft,
    Used extends Usable<Self['~context']>,
    Check = Verdict<UseMistake<Used, Self['~context']> | Misfit<Used, Self['~path']>, Used>,
  >(
    this: Self,
    step: Checked<Used, Check>,
  ): RouteBuilder<
    Self['~methods'],
    Self['~path'],
    With<Self['~context'], Effect<Used>['adds']>,
    Self['~input'] & Effect<Used>['input'],
    Self['~stepReplies'] | Effect<Used>['replies'],
    Self['~declared'],
    Self['~first']
  >

  /**
   * Declares a reply. With no schema it is empty below 400, and a problem from 400.
   *
   * @example
   * route.post('/users').returns(201, User).returns(409)
   */
  returns<
    Self extends Draft,
    Status extends number,
    Body extends BodyDeclaration | undefined = undefined,
    const Options extends ReturnsOptions = {},
  >(
    this: Self,
    status: Status,
    body?: Body,
    options?: Options,
  ): RouteBuilder<
    Self['~methods'],
    Self['~path'],
    Self['~context'],
    Self['~input'],
    Self['~stepReplies'],
    Self['~declared'] | Returns<Status, Body, Options>,
    FirstOf<Self['~first'], Status, Returns<Status, Body, Options>>
  >
  /**
   * Declares the 200 body. Only its declared fields are sent.
   *
   * @example
   * route.get('/users/:id').returns(User)
   */
  returns<
    Self extends Draft,
    Body extends BodyDeclaration,
    const Options extends ReturnsOptions = {},
  >(
    this: Self,
    body: Body,
    options?: Options,
  ): RouteBuilder<
    Self['~methods'],
    Self['~path'],
    Self['~context'],
    Self['~input'],
    Self['~stepReplies'],
    Self['~declared'] | Returns<200, Body, Options>,
    [Self['~first']] extends [never] ? Returns<200, Body, Options> : Self['~first']
  >
}
