import { fieldNamesOf } from '../schema/codec.js'
import type {
  InputDeclaration,
  ReplyDeclaration,
  SecurityDeclaration,
} from '../step/declarations.js'
import { reached, type StepDefinition } from '../step/definition.js'
import type { Chain } from '../chain/plan.js'
import { parsePath, type ParsedPath } from './path.js'
import { warnOfMistakes } from './warnings.js'

export const METHODS = ['get', 'post', 'put', 'patch', 'delete', 'head', 'options'] as const

/** An HTTP method, in lower case. */
export type Method = (typeof METHODS)[number]

export type HostName = 'Express' | 'Koa'

/** Text for the OpenAPI document. */
export interface RouteDoc {
  readonly summary?: string
  readonly description?: string
  readonly tags?: readonly string[]
  readonly operationId?: string
  readonly deprecated?: boolean
  /** Leaves the route out of the document. */
  readonly hidden?: boolean
  /** Members to merge into the operation: `x-...`, `servers`, `externalDocs`, `callbacks`. */
  readonly openapi?: { readonly [member: string]: unknown }
}

/** What a route and all its steps declare. */
export interface Declarations {
  readonly inputs: readonly InputDeclaration[]
  /** The steps' replies, then the route's. A status may stand more than once. */
  readonly replies: readonly ReplyDeclaration[]
  /** Whether the handler's replies are left to inference, as it has no `.returns`. */
  readonly inferred: boolean
  /** Every scheme that its steps check. */
  readonly security: readonly SecurityDeclaration[]
  /** The ways to be let in, each with all the schemes that it takes. Without `anyOf` there is one. */
  readonly requirements: readonly (readonly SecurityDeclaration[])[]
  readonly doc: RouteDoc
}

/** What a route is at run time. */
export interface RouteDefinition extends Chain {
  readonly methods: readonly Method[]
  readonly path: string
  readonly doc: RouteDoc
  /** Unset for a route that works on any host. */
  readonly host: HostName | undefined
}

export interface BuiltRoute extends RouteDefinition {
  readonly parsed: ParsedPath
}

/** The key of a `BuiltRoute` on a route's public value. */
export const ROUTE = Symbol.for('yupera.route')

export function declarationsOf(route: RouteDefinition): Declarations {
  const { routerSteps = [], replies, doc } = route
  const steps = [...routerSteps, ...route.steps]
  const [all, ways] = [reached(steps), waysThrough(steps)]
  const isSure = (step: StepDefinition): boolean => ways.every((way) => way.includes(step))
  return {
    inputs: all.flatMap((step) =>
      isSure(step) ? step.inputs : step.inputs.map((input) => ({ ...input, optional: true })),
    ),
    replies: [...all.flatMap((step) => step.replies), ...replies],
    inferred: replies.length === 0,
    security: all.flatMap((step) => step.security),
    requirements: ways.map((way) => way.flatMap((step) => step.security)),
    doc,
  }
}

/** The steps that a request passes, for each choice among the alternatives of `anyOf`. */
function waysThrough(steps: readonly StepDefinition[]): StepDefinition[][] {
  let ways: StepDefinition[][] = [[]]
  for (const step of steps) {
    const choices = step.kind === 'anyOf' ? step.uses.map((one) => [one]) : [step.uses]
    const inner = choices.flatMap(waysThrough)
    ways = ways.flatMap((way) =>
      way.includes(step) ? [way] : inner.map((more) => [...new Set([...way, ...more, step])]),
    )
  }
  return ways
}

/** Runs `build`, and names the route in any error that it throws. */
export function naming<Result>(
  methods: readonly string[],
  path: string,
  build: () => Result,
): Result {
  try {
    return build()
  } catch (cause) {
    throw new TypeError(`${nameOf(methods, path)}: ${(cause as Error).message}`, { cause })
  }
}

export function nameOf(methods: readonly string[], path: string): string {
  return `${methods.join(', ').toUpperCase()} ${String(path)}`.trim()
}

/** Finishes a route, and throws for a mistake that types cannot stop in plain JavaScript. */
export function buildRoute(route: RouteDefinition): BuiltRoute {
  if (typeof route.handler !== 'function') throw new TypeError('.handler() takes a function.')
  if (route.handler.length > 1) {
    throw new TypeError('A handler takes one argument, the context: ({ req, res }) => ...')
  }
  const parsed = parsePath(route.path)
  for (const input of reached(route.steps).flatMap((step) => step.inputs)) {
    if (input.in !== 'path' || !input.schema) continue
    const { names, open } = fieldNamesOf(input.schema)
    const stray = open ? undefined : names.find((name) => !parsed.names.includes(name))
    if (stray !== undefined) throw new TypeError(`The path has no parameter named '${stray}'.`)
  }
  warnOfMistakes(nameOf(route.methods, route.path), route.steps, route.replies)
  return Object.freeze({ ...route, parsed })
}
