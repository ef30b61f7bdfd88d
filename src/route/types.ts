import type { ServerResponse } from 'node:http'
import type { Literal, Reply } from '../reply/types.js'
import type { Flat } from '../schema/types.js'
import type { BodyDeclaration, ReturnsOptions } from '../step/declarations.js'
import type { Conforms, Declaration, Inferred, Returns, Verdict } from '../step/returns-types.js'
import type { AnyStep, Effect, Meets, Usable, With } from '../step/types.js'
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

/** `unknown` if the path has every parameter that `Input` reads, or else a sentence. */
export type Fits<Path extends string, Input> = 'params' extends keyof Input
  ? string extends keyof Input['params']
    ? unknown
    : Verdict<`The path has no parameter named '${Exclude<keyof Input['params'] & string, keyof PathParams<Path>>}'`>
  : unknown

type Suits<Used, Context, Path extends string> = Used extends AnyStep
  ? Meets<Used, Context> & Fits<Path, Used['~step']['input']>
  : Meets<Used, Context>

type Awaitable<Value> = Value | Promise<Value> | PromiseLike<Value>

type Answer<Declared extends Declaration, First extends Declaration> = [Declared] extends [never]
  ? Awaitable<Literal>
  : Awaitable<Declared['given'] | First['bare'] | ServerResponse>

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
  readonly '~replies': unknown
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
  readonly '~replies': Replies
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
  handler<Result extends Answer<Declared, First> = never>(
    fn: ((context: NoInfer<Flat<Context>>) => Result) &
      Conforms<Result, Declared, First, First['bare']>,
  ): Route<
    Replies | ([Declared] extends [never] ? Inferred<Awaited<Result>> : Declared['sent']),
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
  use<Self extends Draft, Used extends Usable<Self['~context']>>(
    this: Self,
    step: Used & NoInfer<Suits<Used, Self['~context'], Self['~path']>>,
  ): RouteBuilder<
    Self['~methods'],
    Self['~path'],
    With<Self['~context'], Effect<Used>['adds']>,
    Self['~input'] & Effect<Used>['input'],
    Self['~replies'] | Effect<Used>['replies'],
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
    Self['~replies'],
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
    Self['~replies'],
    Self['~declared'] | Returns<200, Body, Options>,
    [Self['~first']] extends [never] ? Returns<200, Body, Options> : Self['~first']
  >
}
