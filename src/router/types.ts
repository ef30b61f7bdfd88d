import type { Problem } from '../reply/problem.js'
import type { Reply } from '../reply/types.js'
import type { Declarations, Method } from '../route/declaration.js'
import type { Join } from '../route/path-types.js'
import type { Accepted, Parsed, Schema } from '../schema/types.js'
import type { Logger } from '../step/context/log.js'
import type { Limits } from '../exchange/limits.js'
import type { BaseContext, Provider, Replace, Step, With } from '../step/types.js'
import type { Effect, Usable, UseMistake } from '../step/use-types.js'
import type { Checked, Verdict } from '../step/compile-errors.js'
import type { CorsOptions } from './cors.js'

/** One method of one route, with all that it declares, as `router.routes` lists it. */
export interface RouteInfo extends Declarations {
  readonly method: Method
  /** With its prefixes. */
  readonly path: string
  /** What its routers say of problems. */
  readonly errors: {
    readonly invalidStatus: number
    /** Whether `format` replaces their bodies. */
    readonly formatted: boolean
    readonly schema: Schema | undefined
    readonly forward: boolean
  }
}

/** A router of any host, as far as nesting it, documenting it or calling it needs to know. */
export interface RouteGroup<Items = unknown, Prefix extends string = string, Errors = unknown> {
  /** Methods, paths and declarations, to read. */
  readonly routes: readonly RouteInfo[]
  /** Its routes and routers as they were given. Only a client pays for flattening them. */
  readonly '~items': Items
  readonly '~prefix': Prefix
  /**
   * What it says for all of its routes: `invalidStatus` and `body` of problems, and what its steps
   * have as `adds`, `input` and `replies`. Each is absent until it is set.
   */
  readonly '~errors': Errors
}

/** What a router holds: routes, and other routers. */
type Mountable = { readonly path: unknown; readonly '~replies': unknown } | Holder

/**
 * The arguments of `router` and `add`. The sentence is there to be printed in the compiler's error,
 * which stays one line long as long as a `Mountable` shares no key with a route's builder.
 */
export type Mountables = readonly (
  Mountable | 'A route is not finished until it ends in .handler()'
)[]

// A call that reads the items from `this` spares the compiler a walk through all of them.
interface Holder {
  readonly '~items': unknown
}

interface Guarded extends Holder {
  readonly '~errors': unknown
}

/** One member of a router's `'~errors'`. */
type Said<Errors, Name, Unset> = Name extends keyof Errors ? Errors[Name] : Unset

/** What a router's step sees. The parameters are those of whichever route was matched. */
type StepContext<Host extends RouterHost, Errors> = With<
  With<BaseContext, Host['context'] & { params: { [name: string]: unknown } }>,
  Said<Errors, 'adds', {}>
>

type Awaitable<Value> = Value | PromiseLike<Value>

/** The calls that every host's router has. Each returns a new router. */
export interface RouterMethods<
  Host extends RouterHost,
  Routes,
  Prefix extends string,
  Errors,
> extends RouteGroup<Routes, Prefix, Errors> {
  /**
   * Adds routes or routers. They get this router's prefix and settings.
   *
   * @example
   * api.add(listUsers, adminRouter)
   */
  add<Self extends Holder, Items extends Mountables>(
    this: Self,
    ...items: Items
  ): HostRouter<Host, Self['~items'] | Items[number], Prefix, Errors>

  /**
   * Puts a prefix before every path.
   *
   * @example
   * router(listUsers, getUser).prefix('/v1')
   */
  prefix<Self extends Holder, Path extends string>(
    this: Self,
    prefix: Path,
  ): HostRouter<Host, Self['~items'], Join<Path, Prefix>, Errors>

  /**
   * Runs a step before the steps of every route in this router, whenever the route was added.
   * Handlers do not see its fields: a route that wants them uses the same step, which runs once.
   *
   * @example
   * router(listUsers, removeUser).use(service('user')).use(adminOnly)
   */
  use<
    Self extends Guarded,
    Used extends Usable<StepContext<Host, Self['~errors']>>,
    Check = Verdict<UseMistake<Used, StepContext<Host, Self['~errors']>>, Used>,
  >(
    this: Self,
    step: Checked<Used, Check>,
  ): HostRouter<
    Host,
    Self['~items'],
    Prefix,
    Replace<
      unknown extends Errors ? {} : Errors,
      {
        adds: With<Said<Errors, 'adds', {}>, Effect<Used>['adds']>
        input: Said<Errors, 'input', {}> & Effect<Used>['input']
        replies: Said<Errors, 'replies', never> | Effect<Used>['replies']
      }
    >
  >

  /**
   * Sets how errors are answered.
   *
   * @example
   * api.errors({ invalidStatus: 422, schema: Failure, format: ({ title }) => ({ message: title }) })
   */
  errors<
    Self extends Holder,
    Status extends 400 | 422 = never,
    Shape extends Schema = never,
    Body = never,
  >(
    this: Self,
    options: {
      /** The status of input that breaks its schema. @default 400 */
      invalidStatus?: Status
      /** Describes and checks what `format` returns. */
      schema?: Shape
      /** Replaces the whole body of every problem. */
      format?: (
        problem: Problem,
        context: With<BaseContext, Host['context']>,
      ) => Awaitable<[Shape] extends [never] ? Body : Accepted<NoInfer<Shape>>>
      /** Passes thrown errors and invalid input to the host's own error handling. */
      forward?: boolean
    },
  ): HostRouter<
    Host,
    Self['~items'],
    Prefix,
    Replace<
      unknown extends Errors ? {} : Errors,
      ([Status] extends [never] ? {} : { invalidStatus: Status }) &
        ([Shape] extends [never]
          ? [Body] extends [never]
            ? {}
            : { body: Body }
          : { body: Parsed<Shape> })
    >
  >

  /**
   * Replaces a step wherever it is reached, with all that it uses. A function gives a service's
   * value, or another step's fields.
   *
   * @example
   * api.override(service('user'), () => ({ id: 1, name: 'Test' }))
   */
  override<Value, Adds = never>(
    step: Step<never, Adds, unknown, unknown, Value> | Provider<never, Value, unknown, unknown>,
    standIn: NoInfer<
      | ((context: With<BaseContext, Host['context']>) => Awaitable<StandIn<Value> | Reply>)
      | Step<never, Adds, unknown, unknown, unknown>
      | Provider<never, Value, unknown, unknown>
    >,
  ): this

  /**
   * Lets pages of other origins call these routes. It is off by default.
   *
   * @example
   * api.cors({ origin: ['https://app.example.com'], credentials: true })
   */
  cors(options?: CorsOptions): this

  /**
   * Sends `log` and unexpected errors to pino, winston or `console`. `false` silences them.
   *
   * @example
   * api.logger(pino())
   */
  logger(logger: Logger | false): this

  /**
   * Changes the most that a request may hold.
   *
   * @example
   * api.limits({ body: 5 * 1024 * 1024 })
   */
  limits(limits: Partial<Limits>): this

  /** Middleware to mount last. It answers with a 404 problem, or a 405 with `Allow`. */
  readonly fallback: Host['middleware']
}

type StandIn<Value> = {} extends Value ? Value | void : Value

/** The types that differ from host to host. */
export interface RouterHost {
  readonly context: unknown
  readonly middleware: unknown
  /** The host's own router type, for the three arguments below. */
  readonly router: unknown
  readonly routes: unknown
  readonly prefix: string
  readonly errors: unknown
}

type HostRouter<Host extends RouterHost, Routes, Prefix, Errors> = (Host & {
  routes: Routes
  prefix: Prefix
  errors: Errors
})['router']
