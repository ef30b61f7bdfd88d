import { defineStep, findDefinition } from './definition.js'
import type { Provided, RepliesIn } from './step-result-types.js'
import type { BaseContext, Provider, Replace, Step, With } from './types.js'

/** Providers by name: each a function of the context, or a step that ends in `.provide`. */
interface Providers<Host> {
  readonly [name: string]:
    Provider<never, unknown, unknown, unknown> | ((context: With<BaseContext, Host>) => unknown)
}

type ServiceStep<Host, Name extends string, Given> =
  Given extends Provider<infer Needs, infer Value, infer Input, infer Replies>
    ? Step<Needs, { [Key in Name]: Value }, Input, Replies, Value>
    : Given extends (context: never) => infer Result
      ? Step<
          Host,
          { [Key in Name]: Provided<Awaited<Result>> },
          {},
          RepliesIn<Awaited<Result>>,
          Provided<Awaited<Result>>
        >
      : never

type ServiceSteps<Host, Given> = {
  [Name in keyof Given & string]: ServiceStep<Host, Name, Given[Name]>
} & {}

/** The function that `services` returns. */
export interface Service<Host, Steps> {
  /**
   * The step that adds the service to the context, under its name.
   *
   * @example
   * route.get('/me').use(service('user')).handler(({ user }) => user)
   */
  <Name extends keyof Steps>(name: Name): Steps[Name]

  /**
   * A new `service` with more providers, which can use the ones before them.
   *
   * @example
   * service.extend({ users: step.use(service('db')).provide(({ db }) => new Users(db)) })
   */
  extend<More extends Providers<Host>>(
    providers: More,
  ): Service<Host, Replace<Steps, ServiceSteps<Host, More>>>
}

export type Services<Host> = <Given extends Providers<Host>>(
  providers: Given,
) => Service<Host, ServiceSteps<Host, Given>>

function extend(known: ReadonlyMap<string, unknown>, providers: object): unknown {
  const steps = new Map(known)
  for (const [name, given] of Object.entries(providers)) {
    const provider = findDefinition(given, 'provide')
    if (provider?.kind !== 'provide') {
      throw new TypeError(
        `Service "${name}" must be a function, or a step that ends in .provide().`,
      )
    }
    steps.set(name, defineStep({ kind: 'service', field: name, uses: [provider] }))
  }
  const service = (name: string): unknown => {
    if (steps.has(name)) return steps.get(name)
    throw new TypeError(`There is no service "${name}", only: ${[...steps.keys()].join(', ')}.`)
  }
  return Object.freeze(Object.assign(service, { extend: (more: object) => extend(steps, more) }))
}

/** `services`, typed for a host's own context fields. */
export function createServices<Host>(): Services<Host> {
  return (providers) => extend(new Map(), providers) as never
}
