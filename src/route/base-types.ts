import type { BodyDeclaration, ReturnsOptions } from '../step/declarations.js'
import type { Checked, Verdict } from '../step/compile-errors.js'
import type { Declaration, Returns } from '../step/returns-types.js'
import type { Replace, With } from '../step/types.js'
import type { Effect, Usable, UseMistake } from '../step/use-types.js'
import type { Method, RouteDoc } from './declaration.js'
import type { AnyParams, Join, PathParams } from './path-types.js'
import type { FirstOf, PathMistake, RouteBuilder } from './types.js'

/** Adds a path's parameters to a context, under any that a step has already read. */
type WithPath<Context, Path extends string> = {
  [Key in keyof Context]: Key extends 'params'
    ? Under<PathParams<Path>, Context[Key]>
    : Context[Key]
} & {}

/** `Known` wins over `Params`, unless it comes from a prefix that may be any string. */
type Under<Params, Known> = Known extends unknown
  ? keyof Known extends never
    ? Params
    : [string, AnyParams] extends [keyof Known, Known]
      ? Params & Known
      : Replace<Params, Known>
  : never

/** A route's path, which must have the parameters that the base's steps read. */
type Fitting<Prefix extends string, Path extends string, Input> = 'params' extends keyof Input
  ? Checked<Path, Verdict<PathMistake<Join<Prefix, Path>, Input>, Path>>
  : Path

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
    path: Fitting<Prefix, Path, Input>,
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
  readonly '~context': Context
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
    path: Fitting<Prefix, Path, Input>,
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
  use<Used extends Usable<Context>, Check = Verdict<UseMistake<Used, Context>, Used>>(
    step: Checked<Used, Check>,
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
