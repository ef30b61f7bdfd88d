import type { ServerResponse } from 'node:http'
import type { Literal, Reply } from '../reply/types.js'
import type { Flat } from '../schema/types.js'
import type { BodyDeclaration, ReturnsOptions } from '../step/declarations.js'
import type { Conforms, Declaration, Inferred, Returns, Verdict } from '../step/returns-types.js'
import type { AnyStep, Effect, Meets, Replace, Usable, With } from '../step/types.js'
import type { Method, RouteDoc } from './declaration.js'
import type { Join, PathParams } from './path-types.js'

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
type Fits<Path extends string, Input> = 'params' extends keyof Input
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

type FirstOf<First extends Declaration, Status extends number, Added extends Declaration> = [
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

/** Adds a path's parameters to a context, under any that a step has already read. */
type WithPath<Context, Path extends string> = {
  [Key in keyof Context]: Key extends 'params'
    ? Replace<PathParams<Path>, Context[Key]>
    : Context[Key]
} & {}

interface Start<
  Methods,
  Prefix extends string,
  Context,
  Input,
  Replies,
  Declared extends Declaration,
  First extends Declaration,
> {
  /**
   * Starts a route. The path has Express 5's syntax, and `:name(int)` for a number.
   *
   * @example
   * route.get('/users/:id(int)')
   */
  <Path extends string>(
    path: Path & Fits<Join<Prefix, Path>, Input>,
  ): RouteBuilder<
    Methods,
    Join<Prefix, Path>,
    WithPath<Context, Path>,
    Input,
    Replies,
    Declared,
    First
  >
}

/** What many routes share: a prefix, steps, replies and text. `route` is the empty one. */
export interface BaseBuilder<
  Context,
  Prefix extends string = '',
  Input = {},
  Replies = never,
  Declared extends Declaration = never,
  First extends Declaration = never,
> {
  readonly get: Start<'get', Prefix, Context, Input, Replies, Declared, First>
  readonly post: Start<'post', Prefix, Context, Input, Replies, Declared, First>
  readonly put: Start<'put', Prefix, Context, Input, Replies, Declared, First>
  readonly patch: Start<'patch', Prefix, Context, Input, Replies, Declared, First>
  readonly delete: Start<'delete', Prefix, Context, Input, Replies, Declared, First>
  readonly head: Start<'head', Prefix, Context, Input, Replies, Declared, First>
  readonly options: Start<'options', Prefix, Context, Input, Replies, Declared, First>

  /**
   * Starts one route for several methods.
   *
   * @example
   * route.on(['put', 'patch'], '/users/:id')
   */
  on<Methods extends Method, Path extends string>(
    methods: Methods | readonly Methods[],
    path: Path & Fits<Join<Prefix, Path>, Input>,
  ): RouteBuilder<
    Methods,
    Join<Prefix, Path>,
    WithPath<Context, Path>,
    Input,
    Replies,
    Declared,
    First
  >

  /**
   * A base whose routes all start with `prefix`.
   *
   * @example
   * const inOrg = route.prefix('/orgs/:org')
   */
  prefix<Path extends string>(
    prefix: Path,
  ): BaseBuilder<WithPath<Context, Path>, Join<Prefix, Path>, Input, Replies, Declared, First>

  /**
   * A base whose routes all start with this step.
   *
   * @example
   * const signedIn = route.use(service('user'))
   */
  use<Used extends Usable<Context>>(
    step: Used & NoInfer<Meets<Used, Context>>,
  ): BaseBuilder<
    With<Context, Effect<Used>['adds']>,
    Prefix,
    Input & Effect<Used>['input'],
    Replies | Effect<Used>['replies'],
    Declared,
    First
  >

  /**
   * A base whose routes may all answer with this reply. Each then declares its other replies too.
   *
   * @example
   * const lookup = route.returns(404)
   */
  returns<
    Status extends number,
    Body extends BodyDeclaration | undefined = undefined,
    const Options extends ReturnsOptions = {},
  >(
    status: Status,
    body?: Body,
    options?: Options,
  ): BaseBuilder<
    Context,
    Prefix,
    Input,
    Replies,
    Declared | Returns<Status, Body, Options>,
    FirstOf<First, Status, Returns<Status, Body, Options>>
  >
  /**
   * A base whose routes all have this 200 body.
   *
   * @example
   * const profiles = route.prefix('/profiles').returns(Profile)
   */
  returns<Body extends BodyDeclaration, const Options extends ReturnsOptions = {}>(
    body: Body,
    options?: Options,
  ): BaseBuilder<
    Context,
    Prefix,
    Input,
    Replies,
    Declared | Returns<200, Body, Options>,
    [First] extends [never] ? Returns<200, Body, Options> : First
  >

  /**
   * A base whose routes share this text. A route's own fields win.
   *
   * @example
   * const users = route.prefix('/users').doc({ tags: ['users'] })
   */
  doc(doc: RouteDoc): this
}
